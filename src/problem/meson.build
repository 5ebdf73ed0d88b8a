problem = declare_dependency(
  link_with: static_library('problem', 'problem.cpp', dependencies: base),
  dependencies: base,
)

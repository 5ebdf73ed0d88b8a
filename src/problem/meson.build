problem = declare_dependency(
  link_with: static_library('problem', ['fingerprint.cpp', 'problem.cpp', 'saved_policy.cpp'], dependencies: base),
  dependencies: base,
)

problem = declare_dependency(
  link_with: static_library(
    'problem',
    'fingerprint.cpp',
    'problem.cpp',
    'saved_policy.cpp',
    'without_cost.cpp',
    dependencies: base,
  ),
  dependencies: base,
)

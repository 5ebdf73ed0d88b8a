problem = declare_dependency(
  link_with: static_library(
    'problem',
    'cycle.cpp',
    'domains.cpp',
    'fingerprint.cpp',
    'given_value.cpp',
    'latin_hypercube.cpp',
    'pool_cuts.cpp',
    'problem.cpp',
    'saved_policy.cpp',
    'scenario_batch.cpp',
    'terminal.cpp',
    'terminal_match.cpp',
    'without_cost.cpp',
    dependencies: base,
  ),
  dependencies: base,
)

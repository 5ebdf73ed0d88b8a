json = dependency('nlohmann_json', include_type: 'system')

# It reads the engine's result types, but calls none of its code.
report = declare_dependency(
  link_with: static_library(
    'report',
    'document.cpp',
    'failure.cpp',
    'names.cpp',
    'size.cpp',
    'summary.cpp',
    'tables.cpp',
    'tally.cpp',
    'verdict.cpp',
    'wording.cpp',
    dependencies: [problem, json],
  ),
  dependencies: problem,
)

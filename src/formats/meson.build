json = dependency('nlohmann_json', include_type: 'system')

formats = declare_dependency(
  link_with: static_library(
    'formats',
    'name_stock.cpp',
    'named_lp.cpp',
    'policy_file.cpp',
    'read_policy.cpp',
    'stage_lp.cpp',
    'write_policy.cpp',
    dependencies: [problem, json],
  ),
  dependencies: problem,
)

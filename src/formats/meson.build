json = dependency('nlohmann_json', include_type: 'system')

formats = declare_dependency(
  link_with: static_library(
    'formats',
    'number_lines.cpp',
    'policy_file.cpp',
    'policy_reuse.cpp',
    'read_policy.cpp',
    'write/name_stock.cpp',
    'write/named_lp.cpp',
    'write/oversize.cpp',
    'write/policy_graph.cpp',
    'write/policy_lp.cpp',
    'write/sof.cpp',
    'write/sof_subproblem.cpp',
    'write/stage_copy.cpp',
    'write/stage_lp.cpp',
    'write/tree_lp.cpp',
    'write_policy.cpp',
    dependencies: [problem, json],
  ),
  dependencies: problem,
)

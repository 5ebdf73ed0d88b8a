# It reads the engine's result types, but calls none of its code.
report = declare_dependency(
  link_with: static_library(
    'report',
    'context.cpp',
    'csv/cells.cpp',
    'csv/quantiles.cpp',
    'csv/scenario_tables.cpp',
    'csv/series.cpp',
    'csv/stage_tables.cpp',
    'document.cpp',
    'failure.cpp',
    'names.cpp',
    'size.cpp',
    'summary.cpp',
    'tally.cpp',
    'verdict.cpp',
    'wording.cpp',
    dependencies: [problem, json],
  ),
  dependencies: problem,
)

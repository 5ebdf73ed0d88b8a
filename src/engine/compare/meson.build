engine_compare = declare_dependency(
  link_with: static_library(
    'engine_compare',
    'compare.cpp',
    'penalties.cpp',
    'prices.cpp',
    'ranges.cpp',
    dependencies: [engine, lp, boost],
  ),
  dependencies: engine,
)

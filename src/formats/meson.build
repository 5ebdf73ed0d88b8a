formats = declare_dependency(
  link_with: static_library('formats', 'name_stock.cpp', 'named_lp.cpp', 'stage_lp.cpp', dependencies: problem),
  dependencies: problem,
)

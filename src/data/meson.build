data = declare_dependency(
  link_with: static_library('data', 'csv.cpp', 'label.cpp', 'table.cpp', 'tuple_set.cpp', dependencies: base),
  dependencies: base,
)

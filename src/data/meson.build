libzip = dependency('libzip', include_type: 'system')
expat = dependency('expat', include_type: 'system')
data = declare_dependency(
  link_with: static_library(
    'data',
    'cell_reader.cpp',
    'csv.cpp',
    'dates.cpp',
    'header.cpp',
    'label.cpp',
    'layout.cpp',
    'numbers.cpp',
    'rows.cpp',
    'table.cpp',
    'table_warnings.cpp',
    'top_rows.cpp',
    'tuple_set.cpp',
    'units.cpp',
    'workbook/book.cpp',
    'workbook/grid.cpp',
    'workbook/package.cpp',
    'workbook/sheet.cpp',
    'workbook/stored_cell.cpp',
    dependencies: [base, libzip, expat],
  ),
  dependencies: base,
)

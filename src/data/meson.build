libzip = dependency('libzip', include_type: 'system')
expat = dependency('expat', include_type: 'system')
data = declare_dependency(
  link_with: static_library(
    'data',
    'cell_reader.cpp',
    'csv.cpp',
    'dates.cpp',
    'label.cpp',
    'layout.cpp',
    'numbers.cpp',
    'rows.cpp',
    'table.cpp',
    'table_warnings.cpp',
    'tuple_set.cpp',
    'workbook/book.cpp',
    'workbook/package.cpp',
    'workbook/sheet.cpp',
    dependencies: [base, libzip, expat],
  ),
  dependencies: base,
)

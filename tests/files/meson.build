test(
  'files',
  executable(
    'files_test',
    'header_test.cpp',
    'limits_test.cpp',
    'saved_files_test.cpp',
    'workbook_test.cpp',
    # AddressSanitizer reserves far more address space than any limit would allow.
    cpp_args: '-DPFSDDP_SANITIZED=@0@'.format((get_option('b_sanitize') != 'none').to_int()),
    dependencies: [test_support, compiler_support, libzip, fmt],
  ),
  depends: pfsddp,
  timeout: 300,
)

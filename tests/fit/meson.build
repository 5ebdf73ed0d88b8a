test(
  'fit',
  executable(
    'fit_test',
    'command_test.cpp',
    'layouts_test.cpp',
    'process_test.cpp',
    'support.cpp',
    dependencies: [test_support, fit],
  ),
  depends: pfsddp,
  timeout: 300,
)

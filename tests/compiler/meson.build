test(
  'compiler',
  executable(
    'compiler_test',
    'data_test.cpp',
    'diagnostics_test.cpp',
    'lowering_test.cpp',
    'scenarios_test.cpp',
    'support.cpp',
    'uncertainty_test.cpp',
    dependencies: [compiler, test_main],
  ),
  timeout: 120,
)

test(
  'report',
  executable(
    'report_test',
    'failure_test.cpp',
    'files_test.cpp',
    'quantiles_test.cpp',
    'sample.cpp',
    'summary_test.cpp',
    dependencies: [report, test_support],
  ),
)

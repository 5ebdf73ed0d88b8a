test(
  'released',
  executable('released_test', 'policies_test.cpp', 'results_test.cpp', dependencies: [fmt, test_support]),
  depends: pfsddp,
  timeout: 120,
)

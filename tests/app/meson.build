test(
  'app',
  executable('app_test', 'files_test.cpp', 'model_test.cpp', dependencies: [app, test_support, dependency('threads')]),
  timeout: 120,
)

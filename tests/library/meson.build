test(
  'library',
  executable(
    'library_test',
    'matrices_test.cpp',
    'policy_test.cpp',
    'same_answer_test.cpp',
    dependencies: [library, test_support, dependency('threads')],
  ),
  depends: pfsddp,
  timeout: 120,
)

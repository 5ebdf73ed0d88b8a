test(
  'cli',
  executable(
    'cli_test',
    'answers_test.cpp',
    'docs_test.cpp',
    'failures_test.cpp',
    'outputs_test.cpp',
    'policies_test.cpp',
    'shell.cpp',
    'simulate_test.cpp',
    cpp_args: '-DPFSDDP_BUILD_DIR="@0@"'.format(meson.project_build_root()),
    dependencies: test_support,
  ),
  depends: pfsddp,
  timeout: 120,
)

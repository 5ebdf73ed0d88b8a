# A program that uses a sanitized library must be sanitized too.
example_compiler = meson.get_compiler('cpp').cmd_array()
if get_option('b_sanitize') != 'none'
  example_compiler += '-fsanitize=' + get_option('b_sanitize')
endif

test(
  'install',
  executable(
    'install_test',
    'editors_test.cpp',
    'install_test.cpp',
    cpp_args: [
      '-DPFSDDP_PREFIX="@0@"'.format(get_option('prefix')),
      '-DPFSDDP_COMPILER="@0@"'.format(' '.join(example_compiler)),
    ],
    dependencies: test_support,
  ),
  depends: [pfsddp, libpfsddp, generated],
  timeout: 120,
)

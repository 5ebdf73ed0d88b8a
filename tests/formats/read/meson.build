test(
  'readers',
  executable(
    'readers_test',
    'command_test.cpp',
    'integer_test.cpp',
    'msp_test.cpp',
    'sampling_test.cpp',
    'smps_ending_test.cpp',
    'smps_test.cpp',
    'smps_vectors_test.cpp',
    'sof_cycle_test.cpp',
    'sof_test.cpp',
    'support.cpp',
    dependencies: [engine, readers, test_support],
  ),
  depends: pfsddp,
  timeout: 120,
)

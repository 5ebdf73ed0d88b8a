test(
  'formats',
  executable(
    'formats_test',
    'policy_test.cpp',
    'stage_lp_test.cpp',
    dependencies: [compiler, formats, test_support, dependency('coinutils', include_type: 'system')],
  ),
)

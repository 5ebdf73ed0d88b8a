test(
  'formats',
  executable(
    'formats_test',
    'stage_lp_test.cpp',
    dependencies: [formats, test_support, dependency('coinutils', include_type: 'system')],
  ),
)

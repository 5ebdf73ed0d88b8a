test(
  'formats',
  executable(
    'formats_test',
    'export_test.cpp',
    'gallery_test.cpp',
    'horizon_test.cpp',
    'integer_test.cpp',
    'listing_test.cpp',
    'policy_test.cpp',
    'stage_lp_test.cpp',
    'support.cpp',
    dependencies: [compiler, formats, test_support, clp],
  ),
  depends: pfsddp,
  timeout: 300,
)

test(
  'html',
  executable(
    'html_test',
    'browser_test.cpp',
    'page_test.cpp',
    dependencies: [compiler, engine, report_html, test_support],
  ),
  depends: pfsddp,
  timeout: 120,
)

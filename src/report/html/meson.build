fs = import('fs')

# They share one scope, and each uses only those before it.
page_script = ''
foreach name : [
  'dom', 'format', 'download', 'chart', 'picker', 'source', 'verdict',
  'bounds', 'heatmap', 'costs', 'fans', 'first_stage', 'slice', 'futures', 'main',
]
  page_script += fs.read('web' / name + '.js')
endforeach

page_assets = configure_file(
  input: 'assets.cpp.in',
  output: 'assets.cpp',
  configuration: {
    'FRAME': fs.read('web/frame.html'),
    'STYLE': fs.read('web/screen.css') + fs.read('web/print.css'),
    'SCRIPT': page_script,
    'VERSION': meson.project_version(),
  },
)

report_html = declare_dependency(
  link_with: static_library(
    'report_html',
    'cut_choice.cpp',
    'fans.cpp',
    'figures.cpp',
    'futures.cpp',
    'json.cpp',
    'page.cpp',
    'prose.cpp',
    'statement.cpp',
    page_assets,
    dependencies: report,
  ),
  dependencies: report,
)

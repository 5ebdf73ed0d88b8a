app_uses = [compiler, engine, formats, readers, report, report_compare, report_html]

app = declare_dependency(
  link_with: static_library(
    'app',
    'bands.cpp',
    'failure.cpp',
    'model.cpp',
    'out_folder.cpp',
    'page.cpp',
    'policy_store.cpp',
    'result_files.cpp',
    'simulation.cpp',
    'solve.cpp',
    'transcript.cpp',
    'write_file.cpp',
    dependencies: app_uses,
  ),
  dependencies: app_uses,
)

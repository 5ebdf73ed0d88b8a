app_uses = [compiler, engine, formats, readers, report, report_compare, report_html]

app = declare_dependency(
  link_with: static_library(
    'app',
    'bands.cpp',
    'batched_simulation.cpp',
    'content_digest.cpp',
    'export_mark.cpp',
    'failure.cpp',
    'frontier.cpp',
    'manifest.cpp',
    'model.cpp',
    'out_folder.cpp',
    'overwrite_guard.cpp',
    'page.cpp',
    'policy_store.cpp',
    'result_files.cpp',
    'simulation.cpp',
    'solve.cpp',
    'transcript.cpp',
    'unlisted_results.cpp',
    'unmarked_exports.cpp',
    'write_file.cpp',
    dependencies: [app_uses, json, dependency('zlib')],
  ),
  dependencies: app_uses,
)

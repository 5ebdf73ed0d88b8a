cli_uses = [compiler, engine, formats, lp, mpi, readers, report, report_compare, report_html]

cli = declare_dependency(
  link_with: static_library(
    'cli',
    'check.cpp',
    'commands.cpp',
    'compare.cpp',
    'compile.cpp',
    'console.cpp',
    'export.cpp',
    'interrupt.cpp',
    'job.cpp',
    'load.cpp',
    'new.cpp',
    'options.cpp',
    'out_folder.cpp',
    'page.cpp',
    'policy_store.cpp',
    'progress.cpp',
    'result_files.cpp',
    'simulate.cpp',
    'solve.cpp',
    cpp_args: version_macro,
    dependencies: [cli_uses, dependency('CLI11', include_type: 'system')],
  ),
  dependencies: cli_uses,
)

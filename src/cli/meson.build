cli_uses = [compiler, engine, formats, mpi, report]

cli = declare_dependency(
  link_with: static_library(
    'cli',
    'check.cpp',
    'commands.cpp',
    'compile.cpp',
    'console.cpp',
    'interrupt.cpp',
    'job.cpp',
    'options.cpp',
    'out_folder.cpp',
    'policy_store.cpp',
    'progress.cpp',
    'result_files.cpp',
    'simulate.cpp',
    'solve.cpp',
    cpp_args: '-DPFSDDP_VERSION="@0@"'.format(meson.project_version()),
    dependencies: [formats, report, dependency('CLI11', include_type: 'system')],
  ),
  dependencies: cli_uses,
)

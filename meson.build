project(
  'pfsddp',
  'cpp',
  version: '0.1.0',
  license: 'MIT',
  meson_version: '>=1.0',
  default_options: ['cpp_std=c++20', 'buildtype=release', 'warning_level=2'],
)

# Fused multiply-adds would make results differ between processors.
add_project_arguments('-ffp-contract=off', language: 'cpp')

includes = include_directories('.', 'src')
fmt = dependency('fmt')

# A folder uses only those above it.
subdir('src/base')
subdir('grammar')
subdir('src/problem')
subdir('src/data')
subdir('src/compiler')
subdir('src/formats')
subdir('src/lp')
subdir('src/engine')
subdir('src/report')
subdir('src/cli')
subdir('tests')

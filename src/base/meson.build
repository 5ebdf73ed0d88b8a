base = declare_dependency(
  link_with: static_library(
    'base',
    'diagnostic.cpp',
    'diagnostic_log.cpp',
    'source.cpp',
    'spelling.cpp',
    'text.cpp',
    include_directories: includes,
    dependencies: fmt,
  ),
  include_directories: includes,
  dependencies: fmt,
)

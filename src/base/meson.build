utf8proc = dependency('libutf8proc', include_type: 'system')
base = declare_dependency(
  link_with: static_library(
    'base',
    'diagnostic.cpp',
    'diagnostic_log.cpp',
    'file_bytes.cpp',
    'formula_guard.cpp',
    'source.cpp',
    'spelling.cpp',
    'text.cpp',
    'unicode.cpp',
    include_directories: includes,
    dependencies: [fmt, utf8proc],
  ),
  include_directories: includes,
  dependencies: fmt,
)

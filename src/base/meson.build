utf8proc = dependency('libutf8proc', include_type: 'system')
base = declare_dependency(
  link_with: static_library(
    'base',
    'characters.cpp',
    'diagnostic.cpp',
    'diagnostic_log.cpp',
    'encoding.cpp',
    'file_bytes.cpp',
    'formula_guard.cpp',
    'input_files.cpp',
    'json_string.cpp',
    'member_key.cpp',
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

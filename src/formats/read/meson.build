reader_uses = [problem, dependency('zlib')]

readers = declare_dependency(
  link_with: static_library(
    'readers',
    'file_set.cpp',
    'input/bytes.cpp',
    'input/json.cpp',
    'input/json_events.cpp',
    'input/refusal.cpp',
    'lower/entities.cpp',
    'lower/hard.cpp',
    'lower/lower.cpp',
    'lower/merge.cpp',
    'lower/numbers.cpp',
    'lower/sketch.cpp',
    'read.cpp',
    'sof/graph.cpp',
    'sof/layer.cpp',
    'sof/sof.cpp',
    'sof/subproblem.cpp',
    dependencies: [reader_uses, json],
  ),
  dependencies: reader_uses,
)

# With its own Scratch, so that the fuzzer needs neither doctest nor the rest of tests/support.
fuzz_targets = declare_dependency(
  link_with: static_library(
    'fuzz_targets',
    '../support/scratch.cpp',
    'promises.cpp',
    'targets.cpp',
    cpp_args: places[0],
    dependencies: [compiler, formats, readers, libzip],
  ),
  dependencies: problem,
)

test('fuzz corpus', executable('fuzz_corpus_test', 'corpus_test.cpp', dependencies: [fuzz_targets, test_main]))

if get_option('fuzz')
  executable('fuzzer', 'fuzzer.cpp', link_args: '-fsanitize=fuzzer', dependencies: fuzz_targets)
endif

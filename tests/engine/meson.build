engine_test = executable(
  'engine_test',
  [
    'aggregation_test.cpp',
    'answer_test.cpp',
    'builder.cpp',
    'conflict_test.cpp',
    'cut_pool_test.cpp',
    'cycle_test.cpp',
    'explain_test.cpp',
    'frontier_test.cpp',
    'integer_test.cpp',
    'large_tree_test.cpp',
    'many_states_test.cpp',
    'marginals_test.cpp',
    'policy_test.cpp',
    'property_test.cpp',
    'random_problem.cpp',
    'reuse_test.cpp',
    'shapes.cpp',
    'stage_solver_test.cpp',
    'stopping_test.cpp',
    'terminal_test.cpp',
    'tiers_test.cpp',
  ],
  # The linker may give the engine this file's copies of its inline functions, so they must not be slow.
  cpp_args: '-O1',
  dependencies: [test_main, engine, formats],
)
# The longest tests start first, so that no core waits for them at the end.
test('engine', engine_test, timeout: 900, priority: 1)

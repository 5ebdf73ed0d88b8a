test('lp', executable('lp_test', ['integer_test.cpp', 'scaling_test.cpp', 'solver_test.cpp', 'warm_simplex_test.cpp'], dependencies: [test_main, lp]))

test('problem', executable('problem_test', 'problem_test.cpp', dependencies: [problem, test_main]))

test('grammar', executable('grammar_test', 'parse_test.cpp', dependencies: [grammar, test_main]))

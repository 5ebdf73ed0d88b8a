test('base', executable('base_test', 'diagnostic_test.cpp', 'text_test.cpp', dependencies: [base, test_main]))

test('data', executable('data_test', 'table_test.cpp', dependencies: [data, test_main]))

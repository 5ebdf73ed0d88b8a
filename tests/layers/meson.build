test('layers', executable('layers_test', 'include_order_test.cpp', dependencies: test_support))

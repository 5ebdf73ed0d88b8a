test_support = declare_dependency(
  link_with: static_library('test_support', 'parsed_json.cpp', 'scratch.cpp', dependencies: [base, json]),
  dependencies: test_main,
)

boost = dependency('boost', version: '>=1.74', include_type: 'system')
grammar = declare_dependency(
  link_with: static_library('grammar', 'parse.cpp', 'rules.cpp', dependencies: [base, boost]),
  dependencies: base,
)

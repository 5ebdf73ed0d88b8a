clp = dependency('clp', include_type: 'system')
boost = dependency('boost', include_type: 'system')

lp = declare_dependency(
  link_with: static_library(
    'lp',
    ['check.cpp', 'program.cpp', 'scaling.cpp', 'solver.cpp'],
    dependencies: [base, boost, clp],
  ),
  dependencies: base,
)

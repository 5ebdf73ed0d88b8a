clp = dependency('clp', include_type: 'system')
boost = dependency('boost', include_type: 'system')

# Honours `#pragma omp simd`, with no OpenMP runtime.
simd_loops = ['-fopenmp-simd']

lp = declare_dependency(
  link_with: static_library(
    'lp',
    'basis_factors.cpp',
    'bound_tightening.cpp',
    'check.cpp',
    'clp_simplex.cpp',
    'inverse.cpp',
    'program.cpp',
    'scaling.cpp',
    'small_simplex.cpp',
    'solve_once.cpp',
    'solver.cpp',
    'sparse_simplex.cpp',
    'sparse_vectors.cpp',
    'version.cpp',
    cpp_args: simd_loops,
    dependencies: [base, boost, clp],
  ),
  dependencies: base,
)

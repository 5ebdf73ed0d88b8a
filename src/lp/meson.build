clp = dependency('clp', include_type: 'system')
cbc = dependency('cbc', include_type: 'system')
boost = dependency('boost', include_type: 'system')

# Honours `#pragma omp simd`, with no OpenMP runtime. The second lets a loop with conditions be vectorized, and changes no result.
simd_loops = ['-fopenmp-simd', '-fno-trapping-math']

# The tests spend most of their time in the simplex methods, which a sanitizer slows tenfold if they are not optimised.
sanitized_speed = get_option('b_sanitize') == 'none' ? [] : ['-O2']

lp = declare_dependency(
  link_with: static_library(
    'lp',
    'basis_factors.cpp',
    'big_m.cpp',
    'bound_tightening.cpp',
    'branch_and_cut.cpp',
    'check.cpp',
    'clp_simplex.cpp',
    'integer_optimum.cpp',
    'inverse.cpp',
    'pivot_row.cpp',
    'presolved_simplex.cpp',
    'program.cpp',
    'ratio_tests.cpp',
    'scaling.cpp',
    'short_search.cpp',
    'simplex_variables.cpp',
    'small_simplex.cpp',
    'solve_once.cpp',
    'solver.cpp',
    'sparse_simplex.cpp',
    'sparse_vectors.cpp',
    'version.cpp',
    cpp_args: simd_loops + sanitized_speed,
    dependencies: [base, boost, cbc, clp],
  ),
  dependencies: base,
)

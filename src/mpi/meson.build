open_mpi = dependency('ompi-c', required: get_option('mpi'), include_type: 'system')

# Only the header: the library is loaded at run time, and only under mpirun.
mpi = declare_dependency(
  link_with: static_library(
    'mpi_world',
    'world.cpp',
    cpp_args: ['-DOMPI_SKIP_MPICXX', '-DPFSDDP_MPI=@0@'.format(open_mpi.found().to_int())],
    dependencies: [problem, dependency('dl'), open_mpi.partial_dependency(compile_args: true, includes: true)],
  ),
  dependencies: problem,
)

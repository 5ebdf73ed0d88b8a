places = [
  '-DPFSDDP_SOURCE_DIR="@0@"'.format(meson.project_source_root()),
  '-DPFSDDP_BUILD_DIR="@0@"'.format(meson.project_build_root()),
]

test_support = declare_dependency(
  link_with: static_library(
    'test_support',
    'parsed_json.cpp',
    'scratch.cpp',
    'shell.cpp',
    cpp_args: places,
    dependencies: [base, json],
  ),
  compile_args: places[1],
  dependencies: test_main,
)

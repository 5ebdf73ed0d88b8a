generate_national_grid = executable('generate_national_grid', 'generate.cpp', dependencies: fmt)

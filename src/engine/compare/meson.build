engine_compare = declare_dependency()

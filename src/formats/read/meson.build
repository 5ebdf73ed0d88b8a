readers = declare_dependency()

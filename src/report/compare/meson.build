report_compare = declare_dependency()

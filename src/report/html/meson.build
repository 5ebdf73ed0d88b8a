report_html = declare_dependency()

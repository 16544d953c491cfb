interfaces = declare_dependency(include_directories: include_directories('.'))

install_subdir('wend', install_dir: get_option('includedir'))

kit_include = include_directories('include')

kit_library = static_library(
  'wend-kit',
  files(run_command('sh', '-c', 'ls *.c', check: true).stdout().split()),
  include_directories: kit_include,
  dependencies: [interfaces, libm, libyaml],
  gnu_symbol_visibility: 'hidden',
  pic: true,
  install: true,
)

kit = declare_dependency(
  link_with: kit_library,
  include_directories: kit_include,
  dependencies: [interfaces, libm],
)

install_subdir('include/wend', install_dir: get_option('includedir'))

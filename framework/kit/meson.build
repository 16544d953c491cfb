kit_include = include_directories('include')

kit_library = static_library(
  'wend-kit',
  files(
    'body.c',
    'buckets.c',
    'car_curves.c',
    'chain.c',
    'collision.c',
    'distance.c',
    'dynamics.c',
    'escape.c',
    'gap.c',
    'grid.c',
    'guide.c',
    'guide_map.c',
    'heap.c',
    'input.c',
    'legs.c',
    'memory.c',
    'motion.c',
    'node.c',
    'output.c',
    'overlap.c',
    'paint.c',
    'path.c',
    'plain.c',
    'polygon.c',
    'shorten.c',
    'steering.c',
    'table.c',
    'text.c',
    'yaml.c',
  ),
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

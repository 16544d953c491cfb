project(
  'acme',
  'c',
  version: '1.0.0',
  license: 'Apache-2.0',
  default_options: ['c_std=gnu11', 'buildtype=release', 'warning_level=3'],
)

add_project_arguments('-Wno-missing-field-initializers', language: 'c')
wend = dependency('wend-plugin')

# Stripped as it is linked, so the file that is tested is the file that is shipped.
plugin = shared_module(
  meson.project_name(),
  'driver.c',
  name_prefix: '',
  dependencies: wend,
  gnu_symbol_visibility: 'hidden',
  link_args: '-s',
  install: true,
  install_dir: wend.get_variable('plugindir').replace('\\ ', ' '),
)

rig = executable('rig', 'rig.c', dependencies: meson.get_compiler('c').find_library('m'))

program = find_program(wend.get_variable('program').replace('\\ ', ' '))
test('as shipped', find_program('test.sh'), args: [program.full_path(), plugin, rig], timeout: 120)

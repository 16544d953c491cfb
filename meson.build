project(
  'wend',
  'c',
  version: '1.0.0',
  license: 'Apache-2.0',
  meson_version: '>= 0.61',
  default_options: ['c_std=c11', 'buildtype=release', 'warning_level=3'],
)

compiler = meson.get_compiler('c')

add_project_arguments(
  '-D_GNU_SOURCE',
  '-DWEND_VERSION="@0@"'.format(meson.project_version()),
  # Fused multiply-adds would make results differ between processors.
  '-ffp-contract=off',
  '-fno-math-errno',
  compiler.get_supported_arguments(
    '-Wconversion',
    '-Wformat=2',
    '-Wmissing-prototypes',
    '-Wshadow',
    '-Wvla',
    '-Wno-missing-field-initializers',
  ),
  language: 'c',
)

libm = compiler.find_library('m')
libyaml = dependency('yaml-0.1')
jansson = dependency('jansson', required: get_option('program'))
libpng = dependency('libpng', required: get_option('png'))
if libpng.found()
  libpng = declare_dependency(dependencies: libpng, compile_args: '-DWEND_HAS_PNG')
endif

plugin_dir = get_option('libdir') / 'wend' / 'plugins'
config_dir = get_option('datadir') / 'wend'
doc_dir = get_option('datadir') / 'doc' / 'wend'

subdir('interfaces')
subdir('framework')
subdir('plugins')
subdir('sdk')
install_subdir('configs', install_dir: config_dir, strip_directory: true)
install_subdir('docs', install_dir: doc_dir)
install_subdir('examples', install_dir: doc_dir)
install_data('README.md', install_dir: doc_dir)

if jansson.found()
  alias_target('program', wend, plugins, driver_process)
  subdir('benchmarks')
endif

check = dependency('check', required: get_option('tests'))
if check.found() and jansson.found()
  subdir('tests')
endif

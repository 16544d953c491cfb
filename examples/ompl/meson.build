project(
  'ompl_rrt_connect',
  'cpp',
  version: '0.1.0',
  license: 'Apache-2.0',
  default_options: ['cpp_std=c++20', 'buildtype=release', 'warning_level=3'],
)

wend = dependency('wend-plugin', include_type: 'system')

# Debian's ompl.pc forces C++14 and names libraries that need not be there, so take only its folders.
ompl_package = dependency('ompl', method: 'pkg-config')
ompl = declare_dependency(
  compile_args: '-isystem' + ompl_package.get_variable('includedir'),
  dependencies: [
    meson.get_compiler('cpp').find_library('ompl', dirs: ompl_package.get_variable('libdir')),
    dependency('eigen3', include_type: 'system'),
  ],
)

plugin = shared_module(
  meson.project_name(),
  'plugin.cpp',
  name_prefix: '',
  dependencies: [wend, ompl],
  cpp_args: '-Wno-missing-field-initializers',
  gnu_symbol_visibility: 'inlineshidden',
  # The standard library's templates would be exported even so.
  link_args: '-Wl,--version-script=' + meson.current_source_dir() / 'exports.map',
  link_depends: 'exports.map',
)

program = find_program(wend.get_variable('program').replace('\\ ', ' '))
test('conformance', program, args: ['check', plugin], timeout: 120)
test('race', find_program('test.sh'), args: [program.full_path(), plugin], timeout: 120)

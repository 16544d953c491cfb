# The pkg-config files come in two sets: one to install, and one for a Wend that is only built.
# The first names everything from its own place, so an installed tree can be moved.
pkgconfig_dir = get_option('libdir') / 'pkgconfig'
installed_prefix = '${pcfiledir}'
foreach part : pkgconfig_dir.split('/')
  installed_prefix = installed_prefix / '..'
endforeach

installed = {
  'VERSION': meson.project_version(),
  'PREFIX': installed_prefix,
  'CFLAGS': '-I${prefix}' / get_option('includedir'),
  'KIT_DIR': get_option('libdir'),
  'LIBRARY_DIR': get_option('libdir'),
  'PLUGIN_DIR': plugin_dir,
  'PROGRAM_DIR': get_option('bindir'),
}

source_flags = []
foreach folder : ['interfaces', 'framework/kit/include', 'framework/host/include']
  source_flags += '-I"@0@"'.format(meson.project_source_root() / folder)
endforeach

built = {
  'VERSION': meson.project_version(),
  'PREFIX': '${pcfiledir}/..',
  'CFLAGS': ' '.join(source_flags),
  'KIT_DIR': 'framework/kit',
  'LIBRARY_DIR': 'framework',
  'PLUGIN_DIR': 'plugins',
  'PROGRAM_DIR': 'framework',
}

foreach name : ['wend.pc', 'wend-plugin.pc']
  configure_file(input: name + '.in', output: name, configuration: built)
  install_data(
    configure_file(input: name + '.in', output: name + '.installed', configuration: installed),
    rename: name,
    install_dir: pkgconfig_dir,
  )
endforeach

manual = []
if jansson.found() and meson.can_run_host_binaries()
  manual = custom_target(
    'manual',
    output: 'wend.1',
    command: [find_program('manual.sh'), wend],
    capture: true,
    install: true,
    install_dir: get_option('mandir') / 'man1',
  )
endif

framework_include = include_directories('.')
embed = find_program('embed.sh')

subdir('kit')
subdir('host')
subdir('isolated')

libwend = shared_library(
  'wend',
  link_whole: host_library,
  dependencies: host_needs,
  version: meson.project_version(),
  install: true,
)

# Tells libwend and the program, which are built beside it, where things are before installation.
uninstalled_note = configure_file(
  input: 'host/uninstalled.txt.in',
  output: 'uninstalled.txt',
  configuration: {
    'PLUGINS': meson.project_build_root() / 'plugins',
    'CONFIGS': meson.project_source_root() / 'configs',
  },
)

if jansson.found()
  subdir('picture')
  subdir('bench')
  subdir('replay')
  subdir('check')
  subdir('web')
  subdir('cli')
  wend = executable('wend', cli_sources, dependencies: [bench, conformance, picture, replay, web], install: true)
endif

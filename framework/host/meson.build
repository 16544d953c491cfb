# The way from the installed library, or program, up to the prefix.
layout = configuration_data()
foreach name, folder : {'LIBDIR': get_option('libdir'), 'BINDIR': get_option('bindir')}
  steps = []
  foreach part : folder.split('/')
    steps += '..'
  endforeach
  layout.set_quoted('PREFIX_FROM_' + name, '/'.join(steps))
endforeach
layout.set_quoted('PLUGIN_DIR', plugin_dir)
layout.set_quoted('CONFIG_DIR', config_dir)
configure_file(output: 'build.h', configuration: layout)

host_include = [framework_include, include_directories('include')]
host_needs = [kit, dependency('threads'), compiler.find_library('dl', required: false)]

host_library = static_library(
  'wend-host',
  files(
    'api.c',
    'compose.c',
    'config/copy.c',
    'config/parameters.c',
    'config/robot.c',
    'config/settings.c',
    'config/tree.c',
    'drive/clock.c',
    'drive/consoles.c',
    'drive/cycle.c',
    'drive/drivers.c',
    'drive/frames.c',
    'drive/guard.c',
    'drive/mission.c',
    'drive/progress.c',
    'drive/reckoning.c',
    'drive/relocate.c',
    'drive/retune.c',
    'drive/route.c',
    'drive/router.c',
    'drive/sensing.c',
    'drive/stall.c',
    'drive/straggler.c',
    'drive/vehicle.c',
    'drive/worker.c',
    'isolation/isolation.c',
    'isolation/link.c',
    'isolation/process.c',
    'isolation/seam.c',
    'isolation/supervisor.c',
    'locations.c',
    'plan/ends.c',
    'plan/optimize.c',
    'plan/plan.c',
    'plan/validate.c',
    'plugin/instance.c',
    'plugin/library.c',
    'plugin/loader.c',
    'plugin/sketch.c',
    'record/codec.c',
    'record/dump.c',
    'record/layouts.c',
    'record/recorder.c',
    'record/setup.c',
    'runtime.c',
    'stack.c',
    'world/builder.c',
    'world/claims.c',
    'world/influence.c',
    'world/level.c',
    'world/map.c',
    'world/save.c',
    'world/sink.c',
    'world/snapshot.c',
    'world/tiles.c',
  ),
  include_directories: host_include,
  dependencies: host_needs,
  gnu_symbol_visibility: 'hidden',
  pic: true,
)

# With its inner headers, for the program and the tests. Other programs use libwend.
host = declare_dependency(
  link_with: host_library,
  include_directories: host_include,
  dependencies: host_needs,
)

install_subdir('include/wend', install_dir: get_option('includedir'))

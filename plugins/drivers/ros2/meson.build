cyclonedds = dependency('CycloneDDS', version: '>= 0.10', required: get_option('ros2'))
idlc = find_program('idlc', required: get_option('ros2'))
has_ros2 = cyclonedds.found() and idlc.found()
if not has_ros2
  subdir_done()
endif

# ROS 2 matches types by name. With -t, no XTypes description is sent to disagree with it.
ros2_messages = custom_target(
  input: 'messages.idl',
  output: ['messages.c', 'messages.h'],
  command: [idlc, '-t', '-x', 'final', '-W', 'no-implicit-extensibility', '-o', '@OUTDIR@', '@INPUT@'],
)

# All but the host's side, which the tests use too.
ros2_parts = declare_dependency(
  sources: ros2_messages[1],
  include_directories: include_directories('.'),
  dependencies: [cyclonedds, dependency('threads')],
  link_with: static_library(
    'ros2-parts',
    ros2_messages,
    files('clock.c', 'intake.c', 'link.c', 'names.c', 'sensors.c', 'transforms.c'),
    dependencies: [kit, cyclonedds],
    gnu_symbol_visibility: 'hidden',
  ),
)

bundled += {
  'ros2': {
    'sources': files('display.c', 'listener.c', 'pilot.c', 'plugin.c'),
    # Cyclone leaves a destructor with every thread that has called it, so it must stay loaded.
    'needs': [ros2_parts, declare_dependency(link_args: '-Wl,-z,nodelete')],
  },
}

configure_file(input: uninstalled_note, output: 'uninstalled.txt', copy: true)

ros2_suites = {}
foreach name : ['parts', 'table']
  ros2_suites += {
    name: executable(
      name,
      name + '_test.c',
      c_args: '-DROBOT_PROGRAM="@0@"'.format(meson.current_build_dir() / 'robot'),
      link_with: support_library,
      dependencies: [support, ros2_parts],
    ),
  }
endforeach

foreach name : ['parts', 'table']
  test('plugins/drivers/ros2/' + name, ros2_suites[name], depends: plugins, timeout: 1800)
endforeach

has_robot = add_languages('cpp', native: false, required: false)
robot_needs = [dependency('threads')]
foreach name : has_robot ? ['fastrtps', 'fastcdr'] : []
  robot_needs += meson.get_compiler('cpp').find_library(name, required: false)
  has_robot = has_robot and robot_needs[-1].found()
endforeach

configure_file(input: uninstalled_note, output: 'uninstalled.txt', copy: true)

ros2_suites = {}
foreach name : ['parts', 'table', 'drive']
  ros2_suites += {
    name: executable(
      name,
      [name + '_test.c', name == 'table' ? heap_watch : []],
      c_args: '-DROBOT_PROGRAM="@0@"'.format(meson.current_build_dir() / 'robot'),
      link_with: support_library,
      dependencies: [support, ros2_parts],
    ),
  }
endforeach

foreach name : ['parts', 'table']
  test('plugins/drivers/ros2/' + name, ros2_suites[name], depends: plugins, timeout: 1800)
endforeach

if has_robot
  # The robot is not under test, and is quickest to compile plain.
  robot = executable(
    'robot',
    'robot.cpp',
    cpp_args: '-fno-sanitize=all',
    link_args: '-fno-sanitize=all',
    override_options: ['cpp_std=c++17', 'optimization=0', 'debug=false'],
    dependencies: robot_needs,
  )
  test('plugins/drivers/ros2/drive', ros2_suites['drive'], depends: [plugins, robot], timeout: 1800)
else
  test(
    'plugins/drivers/ros2/drive',
    find_program('sh'),
    args: ['-c', 'echo "It needs libfastrtps-dev and libfastcdr-dev."; exit 77'],
  )
endif

fuzz_include = include_directories('..', '../../plugins')
fuzz_needs = [replay, web]
if has_ros2
  fuzz_needs += declare_dependency(dependencies: ros2_parts, compile_args: '-DWEND_HAS_ROS2')
endif

fuzz_targets = static_library(
  'fuzz-targets',
  files('api.c', 'carmen_log.c', 'configs.c', 'fuzz.c', 'maps.c', 'records.c', 'ros2.c'),
  files('../../framework/cli/arguments.c', '../../plugins/drivers/carmen_log/log.c'),
  files('vesc.c', '../../plugins/drivers/vesc/car.c'),
  files('../../plugins/drivers/vesc/protocol.c', '../../plugins/drivers/vesc/talk.c'),
  include_directories: fuzz_include,
  dependencies: fuzz_needs,
)

configure_file(input: uninstalled_note, output: 'uninstalled.txt', copy: true)

test(
  'fuzz/seeds',
  executable(
    'fuzz_seeds',
    'seeds_test.c',
    c_args: '-DFUZZ_FOLDER="@0@"'.format(meson.current_source_dir()),
    link_with: [support_library, fuzz_targets],
    dependencies: [support, fuzz_needs],
  ),
  depends: [plugins, wend],
  timeout: 1800,
)

# Only scripts/fuzz, which builds with clang, asks for it.
executable(
  'fuzzer',
  'libfuzzer.c',
  include_directories: fuzz_include,
  link_with: fuzz_targets,
  link_args: '-fsanitize=fuzzer',
  dependencies: fuzz_needs,
  build_by_default: false,
)

configure_file(input: uninstalled_note, output: 'uninstalled.txt', copy: true)

vesc_rig = static_library(
  'vesc-rig',
  files('emulator.c'),
  files('../../../../plugins/drivers/vesc/car.c', '../../../../plugins/drivers/vesc/protocol.c'),
  dependencies: support,
)

foreach name : ['car', 'driver', 'navigator', 'protocol']
  test(
    'plugins/drivers/vesc/' + name,
    executable(
      name,
      name + '_test.c',
      include_directories: include_directories('../../../../plugins'),
      link_with: [support_library, vesc_rig],
      dependencies: support,
    ),
    depends: [plugins, wend, driver_process],
    timeout: 1800,
  )
endforeach

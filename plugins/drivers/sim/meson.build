bundled += {
  'sim': {
    'sources': files(
      'chassis.c',
      'plugin.c',
      'props.c',
      'rays.c',
      'sensor_settings.c',
      'sensors.c',
      'trigger.c',
    ),
  },
}

bundled += {
  'sim': {
    'sources': files('chassis.c', 'lidar.c', 'plugin.c', 'rays.c'),
  },
}

bundled += {
  'speed_zones': {
    'sources': files('plugin.c'),
  },
}

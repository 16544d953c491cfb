bundled += {
  'speed_profile': {
    'sources': files('plugin.c'),
  },
}

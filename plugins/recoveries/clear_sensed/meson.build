bundled += {
  'clear_sensed': {
    'sources': files('plugin.c'),
  },
}

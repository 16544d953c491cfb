bundled += {
  'live_map': {
    'sources': files('plugin.c', 'resample.c'),
  },
}

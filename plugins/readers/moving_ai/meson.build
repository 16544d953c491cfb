bundled += {
  'moving_ai': {
    'sources': files('plugin.c'),
  },
}

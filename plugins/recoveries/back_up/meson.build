bundled += {
  'back_up': {
    'sources': files('plugin.c'),
  },
}

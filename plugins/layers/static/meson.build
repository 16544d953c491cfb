bundled += {
  'static': {
    'sources': files('plugin.c'),
  },
}

bundled += {
  'spin': {
    'sources': files('plugin.c'),
  },
}

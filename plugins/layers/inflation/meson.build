bundled += {
  'inflation': {
    'sources': files('plugin.c'),
  },
}

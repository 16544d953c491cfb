bundled += {
  'wait': {
    'sources': files('plugin.c'),
  },
}

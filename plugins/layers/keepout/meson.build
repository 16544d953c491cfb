bundled += {
  'keepout': {
    'sources': files('plugin.c'),
  },
}

bundled += {
  'keepout': {
    'sources': files('closure.c', 'plugin.c'),
  },
}

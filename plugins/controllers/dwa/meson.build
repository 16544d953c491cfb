bundled += {
  'dwa': {
    'sources': files('costs.c', 'plugin.c', 'window.c'),
  },
}

bundled += {
  'rrt': {
    'sources': files('plugin.c'),
  },
}

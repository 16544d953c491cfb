bundled += {
  'rrt_connect': {
    'sources': files('plugin.c'),
  },
}

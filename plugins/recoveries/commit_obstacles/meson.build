bundled += {
  'commit_obstacles': {
    'sources': files('plugin.c'),
  },
}

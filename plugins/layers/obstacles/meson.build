bundled += {
  'obstacles': {
    'sources': files('evidence.c', 'plugin.c', 'sight.c', 'update.c'),
  },
}

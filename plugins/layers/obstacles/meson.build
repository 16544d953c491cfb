bundled += {
  'obstacles': {
    'sources': files('evidence.c', 'known.c', 'plugin.c', 'sight.c', 'update.c'),
  },
}

bundled += {
  'carmen_log': {
    'sources': files('log.c', 'plugin.c'),
  },
}

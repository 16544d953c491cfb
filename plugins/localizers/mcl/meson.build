bundled += {
  'mcl': {
    'sources': files('field.c', 'filter.c', 'particles.c', 'plugin.c', 'scan.c', 'weights.c'),
  },
}

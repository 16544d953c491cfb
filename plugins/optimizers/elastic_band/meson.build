bundled += {
  'elastic_band': {
    'sources': files('plugin.c', 'swerve.c'),
  },
}

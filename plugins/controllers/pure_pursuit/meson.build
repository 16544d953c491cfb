bundled += {
  'pure_pursuit': {
    'sources': files('leg.c', 'pid.c', 'plugin.c', 'pursuit.c'),
  },
}

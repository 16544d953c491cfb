bundled += {
  'gradient_smoother': {
    'sources': files('corners.c', 'plugin.c'),
  },
}

bundled += {
  'shape_map': {
    'sources': files('plugin.c'),
  },
}

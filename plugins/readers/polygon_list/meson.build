bundled += {
  'polygon_list': {
    'sources': files('plugin.c'),
  },
}

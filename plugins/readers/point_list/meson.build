bundled += {
  'point_list': {
    'sources': files('plugin.c', 'row.c'),
  },
}

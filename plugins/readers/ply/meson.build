bundled += {
  'ply': {
    'sources': files('faces.c', 'plugin.c'),
  },
}

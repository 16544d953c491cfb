bundled += {
  'ply': {
    'sources': files('comments.c', 'faces.c', 'plugin.c'),
  },
}

bundled += {
  'moving_obstacles': {
    'sources': files('blobs.c', 'plugin.c', 'scans.c', 'tracks.c'),
  },
}

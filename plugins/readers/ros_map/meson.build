bundled += {
  'ros_map': {
    'sources': files('bmp.c', 'header.c', 'plugin.c', 'png.c', 'pnm.c'),
    'needs': libpng,
  },
}

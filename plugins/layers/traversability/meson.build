bundled += {
  'traversability': {
    'sources': files('plugin.c', 'sightings.c'),
  },
}

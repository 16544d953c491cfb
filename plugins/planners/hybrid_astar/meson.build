bundled += {
  'hybrid_astar': {
    'sources': files('model.c', 'planner.c', 'plugin.c', 'search.c', 'shots.c'),
  },
}

bundled += {
  'hybrid_astar': {
    'sources': files('memo.c', 'model.c', 'planner.c', 'plugin.c', 'search.c', 'shots.c'),
  },
}

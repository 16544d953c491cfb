bundled += {
  'tps_astar': {
    'sources': files(
      'generators.c',
      'heuristic.c',
      'joins.c',
      'model.c',
      'movers.c',
      'obstacles.c',
      'planner.c',
      'plugin.c',
      'route.c',
      'sampling.c',
      'search.c',
      'tables.c',
      'timing.c',
    ),
  },
}

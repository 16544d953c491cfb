bundled += {
  'ara_star': {
    'sources': files(
      'floor.c',
      'generate.c',
      'heuristic.c',
      'hops.c',
      'joins.c',
      'lattice.c',
      'model.c',
      'mprim.c',
      'planner.c',
      'plugin.c',
      'relief.c',
      'relief_hops.c',
      'ride.c',
      'search.c',
      'spline.c',
    ),
  },
}

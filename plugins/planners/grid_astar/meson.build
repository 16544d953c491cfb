bundled += {
  'grid_astar': {
    'sources': files(
      'bidirectional.c',
      'doors.c',
      'floor.c',
      'jump.c',
      'planner.c',
      'plugin.c',
      'regions.c',
    ),
  },
}

# A rover with a 3D lidar on multi-level ground, in the simulator. Its maps are .ply or .pcd files.
robot: rover
world: {resolution: 0.2}
maps: {garage: maps/garage.ply}
layers:
  - traversability
  - {plugin: inflation, safety_distance: 0.05}
planner:
  plugin: ara_star
  initial_epsilon: 2
  final_epsilon: 1.2
  reverse_cost: 3
  forward_turn_cost: 1.2 # no smoother works on a surface, so the search itself must prefer straight lines
  edge_distance: 0.5
optimizers: [speed_profile]
controller: pure_pursuit
recoveries: [clear_sensed, back_up, wait]
driver:
  plugin: sim
  clouds: [{beams: 180, rings: 16, range: 6, rate: 5, mount: {x: 0, y: 0, z: 0.45}}]

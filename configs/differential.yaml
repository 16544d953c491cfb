# A differential robot with a lidar, in the simulator. It copes with a map that is wrong.
robot: cart
layers:
  - static
  - obstacles
  - {plugin: inflation, safety_distance: 0.02, inflation_radius: 0.5}
planner: {plugin: hybrid_astar, reverse_cost: 2, cusp_cost: 1, pivot_cost: 0.5}
optimizers: [shortcut, gradient_smoother, speed_profile]
controller: pure_pursuit
recoveries: [commit_obstacles, clear_sensed, back_up, spin, wait]
driver: {plugin: sim, lidar: {beams: 360, range: 15, rate: 10}}

# A car on a known map, in the simulator. "wend describe NAME" lists each plugin's keys.
robot: car
layers:
  - static
  - {plugin: inflation, safety_distance: 0.03, inflation_radius: 0.5}
planner: {plugin: hybrid_astar, reverse_cost: 2, cusp_cost: 1, turning_radius_scale: 1.1}
optimizers: [speed_profile]
controller: pure_pursuit
driver: sim
tolerance: {position: 0.1, heading: 0.15}

version: 1
robot:
  drive: differential
  radius: 0.2
  centre: [0, 0]
  reverse: true
  max_speed: 1
  max_accel: 4
  height: 0.5
  base_height: 0
  max_slope: 0.3
  max_step: 0.05
tolerance:
  position: 0.1
  heading: 0.2
layers: []
planner:
  plugin: grid_astar
  smoothing: auto
  smoothing_passes: 3
  jump_points: true
  squeeze: true
  soft_cost: 2
optimizers: []
recoveries: []
world:
  resolution: 0.05
  unknown: solid
  off_map: solid
  distance_limit: 2
planning:
  time_limit: 5
  optimize_time_limit: 0.5
  memory_limit: 1024
  move_goal: 0
  escape_length: 3
navigator:
  control_rate: 20
  optimize_rate: 5
  plan_latency: 0.1
  max_deviation: 0.5
  blocked_cycles: 3
  replan_period: 1
  better_by: 0.1
  stall_speed: 0.02
  stall_time: 3
  circling_turn: 540deg
  overrun_factor: 3
  outage_time: 10
  max_attempts: 5
guard:
  margin: 0.01
  reaction_time: 0
  pose_timeout: 0.5
  sensor_timeout: 1
  control_timeout: 0.25
  watchdog: 0.3
record:
  plans: never
  max_plans: 1000
  drives: false
  buffer: 16

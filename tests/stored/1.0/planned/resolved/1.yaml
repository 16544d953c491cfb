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
layers:
  - plugin: static
  - plugin: obstacles
    mark_range: 8
    min_height: 0.05
    max_height: 0
    body_margin: 0.02
    range_noise: 0.01
    hit_probability: 0.7
    miss_probability: 0.2
    mark_probability: 0.65
    fade_time: 60
    keep_range: 1
  - plugin: inflation
    safety_distance: 0
    inflation_radius: 0.5
    decay: exponential
    steepness: 3
planner:
  plugin: hybrid_astar
  reverse: true
  reverse_cost: 1.02
  cusp_cost: 0.1
  turn_cost: 0.05
  pivot_cost: 0.25
  lateral_cost: 1.1
  soft_cost: 2
  turning_radius_scale: 1
  heuristic_weight: 1.25
  shortcut_passes: 4
  refinements: 3
  replan_slack: 0.02
optimizers: []
controller:
  plugin: pure_pursuit
  lookahead_time: 0.6
  min_lookahead: 0.25
  max_lookahead: 2
  cut_corners: false
  braking: 0.8
  speed_pid:
    p: 0.2
    i: 0.5
    d: 0
    limit: 0.2
  rotation_weight: 0.5
  pose_pid:
    p: 2
    i: 0.5
    d: 0.1
    limit: 0.3
driver:
  plugin: sim
  latency: 0
  position_noise: 0
  heading_noise: 0
  reports_pose: true
  lidar:
    beams: 4
    fov: 360deg
    range: 20
    min_range: 0
    rate: 2
    noise: 0
    mount: {x: 0, y: 0, z: 0.2}
    pitch: 0
    roll: 0
    name: lidar
    fails_at: 0
recoveries: []
world:
  resolution: 0.25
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
  control_rate: 5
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
  watchdog: 1
record:
  plans: never
  max_plans: 1000
  drives: false
  buffer: 16

# A fast robot among obstacles that are not on its map.
extends: differential
robot: jackal
world: {resolution: 0.025, distance_limit: 0.75}
layers:
  - static
  - obstacles
  - {plugin: inflation, safety_distance: 0.03, inflation_radius: 0.3}
optimizers: [gradient_smoother, speed_profile]
driver: {lidar: {beams: 720, fov: 270deg, range: 30, rate: 40, noise: 0.01}}

version: 1
task: plan
robot: {drive: differential, radius: 0.2, max_speed: 1, max_accel: 4}
map: room.yaml
cases:
  - {id: across, start: [0.5, 0.5, 0], goal: [1.5, 0.5, 0]}

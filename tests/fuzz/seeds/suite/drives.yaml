task: drive
robot: {drive: differential, radius: 0.2, max_speed: 1}
lidar: {beams: 90, range: 5}
cases:
  - id: 1
    map: demo
    world: demo
    start: {x: 2, y: 2, z: 0, yaw: 0}
    goal: {x: 5, y: 2}

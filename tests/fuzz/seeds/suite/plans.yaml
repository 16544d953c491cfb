version: 1
task: plan
robot: car
map: demo
tolerance: {position: 0.05, heading: 0.05}
time_limit: 5
cases:
  - &first {id: bay, start: [2, 2, 0], goal: [27, 14.5, 90deg], reference_length: 30.5}
  - {<<: *first, id: any-heading, goal: [2.5, 12], resolution: 0.1}

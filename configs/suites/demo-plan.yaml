# Paths across the demo warehouse.
task: plan
robot: car
map: demo
tolerance: {position: 0.05, heading: 0.05}
time_limit: 5
cases:
  - {id: to-the-bay, start: [2, 2, 0], goal: [27, 14.5, 90deg]}
  - {id: back-into-the-bay, start: [15, 9, 0], goal: [25.2, 15.4, -90deg]}
  - {id: out-of-the-bay, start: [29, 14.5, 90deg], goal: [2, 14, 180deg]}
  - {id: next-aisle, start: [9, 6.9, 0], goal: [9, 10.7, 180deg]}
  - {id: turn-round, start: [9, 14.6, 0], goal: [9, 14.6, 180deg]}
  - {id: any-heading, start: [20, 2, 90deg], goal: [2.5, 12]}

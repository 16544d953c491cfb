planner:
  ros__parameters:
    rate: 10
    obstacles: "[[[0, 0], [4, 0], [4, 0.25]], [[1, 1], [2, 1], [2, 3.5]]]"

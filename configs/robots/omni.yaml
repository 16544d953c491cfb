# A platform on mecanum wheels.
drive: holonomic
footprint: [[-0.45, -0.3], [0.45, -0.3], [0.45, 0.3], [-0.45, 0.3]]
max_speed: 1.0
max_turn_rate: 1.5
max_accel: 1.0
max_turn_accel: 3.0

# A cart with two driven wheels. Poses place the middle of their axle.
drive: differential
footprint: [[-0.3, -0.25], [0.4, -0.25], [0.4, 0.25], [-0.3, 0.25]]
max_speed: 1.0
max_turn_rate: 1.5
max_accel: 1.0
max_turn_accel: 3.0

# A small tug with Ackermann steering. Poses place the middle of its rear axle.
drive: ackermann
footprint: [[-0.2, -0.3], [0.8, -0.3], [0.8, 0.3], [-0.2, 0.3]]
min_turning_radius: 1.0
wheelbase: 0.65
reverse: true
max_speed: 1.0
max_turn_rate: 1.5
max_accel: 1.0

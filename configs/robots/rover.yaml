# A small skid-steered rover for ramps and rough ground.
drive: differential
footprint: [[-0.3, -0.25], [0.3, -0.25], [0.3, 0.25], [-0.3, 0.25]]
max_speed: 1.0
max_turn_rate: 1.0
max_accel: 1.0
max_turn_accel: 3.0
height: 0.5
max_slope: 0.45
max_step: 0.15

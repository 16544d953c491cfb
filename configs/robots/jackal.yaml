# Clearpath's Jackal.
drive: differential
footprint: [[-0.254, -0.215], [0.254, -0.215], [0.254, 0.215], [-0.254, 0.215]]
height: 0.25
max_speed: 2.0
max_turn_rate: 2.0
max_accel: 2.0
max_turn_accel: 4.0

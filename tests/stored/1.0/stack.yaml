version: 1
robot: {drive: differential, radius: 0.2, max_speed: 1, max_accel: 4}
world: {resolution: 0.25}
layers: [static, obstacles, inflation]
planner: hybrid_astar
controller: pure_pursuit
navigator: {control_rate: 5}
guard: {watchdog: 1}
driver: {plugin: sim, lidar: {beams: 4, rate: 2}}

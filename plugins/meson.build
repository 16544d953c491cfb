# Each folder adds its plugin here. They are built side by side, as they are installed.
bundled = {}

subdir('controllers/dwa')
subdir('controllers/mppi')
subdir('controllers/pure_pursuit')
subdir('drivers/carmen_log')
subdir('drivers/ros2')
subdir('drivers/sim')
subdir('drivers/vesc')
subdir('layers/inflation')
subdir('layers/keepout')
subdir('layers/live_map')
subdir('layers/moving_obstacles')
subdir('layers/obstacles')
subdir('layers/speed_zones')
subdir('layers/static')
subdir('layers/traversability')
subdir('localizers/mcl')
subdir('optimizers/elastic_band')
subdir('optimizers/gradient_smoother')
subdir('optimizers/shortcut')
subdir('optimizers/speed_profile')
subdir('planners/ara_star')
subdir('planners/grid_astar')
subdir('planners/hybrid_astar')
subdir('planners/rrt')
subdir('planners/rrt_connect')
subdir('planners/tps_astar')
subdir('readers/moving_ai')
subdir('readers/pcd')
subdir('readers/ply')
subdir('readers/point_list')
subdir('readers/polygon_list')
subdir('readers/ros_map')
subdir('readers/shape_map')
subdir('recoveries/back_up')
subdir('recoveries/clear_sensed')
subdir('recoveries/commit_obstacles')
subdir('recoveries/spin')
subdir('recoveries/wait')

plugins = []
foreach name, plugin : bundled
  plugins += shared_module(
    name,
    plugin['sources'],
    name_prefix: '',
    dependencies: [kit, plugin.get('needs', [])],
    gnu_symbol_visibility: 'hidden',
    install: true,
    install_dir: plugin_dir,
  )
endforeach

# Spares the host from loading all the rest to find the reader of a map.
non_readers = []
foreach name, plugin : bundled
  if not import('fs').is_dir('readers' / name)
    non_readers += name + '.so'
  endif
endforeach
configure_file(
  output: 'non_readers.txt',
  command: ['echo', '\n'.join(non_readers)],
  capture: true,
  install_dir: plugin_dir,
)

# The process of an isolated driver. The host looks for it beside the plugins.
driver_process = executable(
  'wend-driver',
  isolated_sources,
  dependencies: host,
  install: true,
  install_dir: plugin_dir,
)

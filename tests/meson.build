subdir('fixtures')

# The suites have the host linked in, so they need its note beside them too.
configure_file(input: uninstalled_note, output: 'uninstalled.txt', copy: true)

support = declare_dependency(
  include_directories: include_directories('.'),
  dependencies: [bench, check, libpng],
  compile_args: [
    '-DFIXTURE_FOLDER="@0@"'.format(fixture_folder),
    '-DWEND_PROGRAM="@0@"'.format(wend.full_path()),
    get_option('b_sanitize').contains('address') ? '-DWEND_SANITIZED' : [],
    # Check's macros use GNU extensions, and tables of cases hold strings that run over a line.
    compiler.get_supported_arguments(
      '-Wno-gnu-zero-variadic-macro-arguments',
      '-Wno-string-concatenation',
    ),
  ],
)

support_library = static_library(
  'support',
  files('support/files.c', 'support/main.c', 'support/stacks.c'),
  dependencies: support,
)

# It takes the place of malloc, so only the programs that ask for it get it.
heap_watch = files('support/heap.c')

suites = [
  'framework/bench/compare',
  'framework/bench/quality',
  'framework/bench/resume',
  'framework/bench/scenario',
  'framework/bench/verdict',
  'framework/check/bundled',
  'framework/check/real_time',
  'framework/check/rules',
  'framework/cli/localize',
  'framework/cli/new',
  'framework/cli/program',
  'framework/files/limits',
  'framework/files/ordinary',
  'framework/files/writing',
  'framework/host/allocation',
  'framework/host/config',
  'framework/host/drivers',
  'framework/host/guard',
  'framework/host/isolation',
  'framework/host/hung_planner',
  'framework/host/loader',
  'framework/host/maps',
  'framework/host/navigator',
  'framework/host/plan',
  'framework/host/real_time',
  'framework/host/retune',
  'framework/host/stacks',
  'framework/host/world',
  'framework/kit/collision',
  'framework/kit/containers',
  'framework/kit/distance',
  'framework/kit/guide',
  'framework/kit/nearest',
  'framework/kit/paint',
  'framework/kit/sampler',
  'framework/kit/scout',
  'framework/kit/steering',
  'framework/kit/text',
  'framework/picture/picture',
  'framework/replay/drives',
  'framework/replay/format',
  'framework/replay/plans',
  'interfaces/table_sizes',
  'plugins/controllers/avoiders',
  'plugins/controllers/mppi',
  'plugins/controllers/pure_pursuit',
  'plugins/drivers/carmen_log',
  'plugins/drivers/rays',
  'plugins/drivers/sim',
  'plugins/drivers/trigger',
  'plugins/layers/changing_world',
  'plugins/layers/inflation',
  'plugins/layers/live_map',
  'plugins/layers/moving_obstacles',
  'plugins/layers/obstacles',
  'plugins/layers/zones',
  'plugins/localizers/mcl',
  'plugins/localizers/mcl_weights',
  'plugins/optimizers/elastic_band',
  'plugins/optimizers/every_optimizer',
  'plugins/optimizers/gradient_smoother',
  'plugins/optimizers/shortcut',
  'plugins/optimizers/speed_profile',
  'plugins/planners/ara_star_bound',
  'plugins/planners/ara_star_primitives',
  'plugins/planners/ara_star',
  'plugins/planners/every_planner',
  'plugins/planners/grid_astar',
  'plugins/planners/hybrid_astar',
  'plugins/planners/hybrid_astar_replanning',
  'plugins/planners/rrt',
  'plugins/planners/tps_astar_parts',
  'plugins/planners/tps_astar',
  'plugins/readers/clouds',
  'plugins/readers/moving_ai',
  'plugins/readers/point_list',
  'plugins/readers/polygon_list',
  'plugins/readers/ros_map',
  'plugins/readers/shape_map',
  'plugins/recoveries/recoveries',
  'terrain/driving',
  'terrain/planning',
  'terrain/saving',
  'terrain/surface',
  'terrain/zones',
]

foreach suite : suites
  test(
    suite,
    executable(
      suite.underscorify(),
      [suite + '_test.c', suite == 'framework/host/allocation' ? heap_watch : []],
      link_with: support_library,
      dependencies: support,
    ),
    depends: [fixtures, plugins, wend, driver_process],
    timeout: 1800,
  )
endforeach

if has_ros2
  subdir('plugins/drivers/ros2')
endif
subdir('plugins/drivers/vesc')
if web.found()
  subdir('framework/web')
endif
subdir('interfaces')
subdir('installed')
subdir('stored')
subdir('fuzz')
subdir('faults')

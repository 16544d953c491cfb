project(
  'tutorial_planner',
  'c',
  version: '0.1.0',
  license: 'Apache-2.0',
  default_options: ['c_std=c11', 'buildtype=release', 'warning_level=3'],
)

wend = dependency('wend-plugin')

plugin = shared_module(
  meson.project_name(),
  'plugin.c',
  name_prefix: '',
  dependencies: wend,
  c_args: '-Wno-missing-field-initializers',
  gnu_symbol_visibility: 'hidden',
)

program = find_program(wend.get_variable('program').replace('\\ ', ' '))
test('conformance', program, args: ['check', plugin], timeout: 120)
foreach stack : ['ackermann', 'differential', 'holonomic']
  query = ['--map', 'demo', '--start', '2,2,0', '--goal', '27,14.5,90deg']
  test(stack, program, args: ['plan', stack, query, '--planner', plugin])
endforeach

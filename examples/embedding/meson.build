project(
  'embedding',
  'c',
  version: '0.1.0',
  license: 'Apache-2.0',
  default_options: ['c_std=c11', 'warning_level=3'],
)

program = executable(
  meson.project_name(),
  'main.c',
  dependencies: dependency('wend'),
  c_args: '-Wno-missing-field-initializers',
)

test('plans and arrives', program)

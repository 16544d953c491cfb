test(
  'interfaces/headers',
  find_program('headers.sh'),
  args: [meson.project_source_root(), compiler.cmd_array()],
  timeout: 300,
)

test(
  'interfaces/layout',
  find_program('layout.sh'),
  args: ['--compare', meson.project_source_root(), compiler.cmd_array()],
  timeout: 300,
)

test(
  'interfaces/headers',
  find_program('headers.sh'),
  args: [meson.project_source_root(), compiler.cmd_array()],
  timeout: 300,
)

# A sanitized libwend would need its runtime in the embedding program too.
if get_option('b_sanitize') == 'none'
  test(
    'installed/anywhere',
    find_program('anywhere.sh'),
    args: [meson.project_build_root(), files('../../examples/embedding/main.c'), compiler.cmd_array()],
    depends: [libwend, manual, plugins, wend],
    timeout: 300,
  )
endif

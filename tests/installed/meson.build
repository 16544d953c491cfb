# Built here as well so that the linters know its flags.
executable('embedder', 'embedder.c', link_with: libwend, dependencies: interfaces, include_directories: host_include)

# A sanitized libwend would need its runtime in the embedding program too.
if get_option('b_sanitize') == 'none'
  test(
    'installed/anywhere',
    find_program('anywhere.sh'),
    args: [meson.project_build_root(), files('embedder.c'), compiler.cmd_array()],
    depends: [libwend, plugins, wend],
    timeout: 300,
  )
endif

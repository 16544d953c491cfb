measure = executable(
  'measure',
  files(
    'control.c',
    'driving.c',
    'main.c',
    'planning.c',
    'replanning.c',
    'rows.c',
    'scenes.c',
    'unit.c',
    'world.c',
  ),
  dependencies: bench,
)

# Tells it where the plugins and stacks are.
configure_file(input: uninstalled_note, output: 'uninstalled.txt', copy: true)

alias_target('benchmarks', measure, wend, plugins)

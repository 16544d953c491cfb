cli_sources = files(
  'arguments.c',
  'compare.c',
  'describe.c',
  'drive.c',
  'journey.c',
  'main.c',
  'plan.c',
  'plugins.c',
  'terminal.c',
)

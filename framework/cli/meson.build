cli_sources = files(
  'arguments.c',
  'check.c',
  'compare.c',
  'conclusion.c',
  'describe.c',
  'drive.c',
  'journey.c',
  'localize.c',
  'localize_map.c',
  'localize_playback.c',
  'localize_score.c',
  'main.c',
  'map.c',
  'new.c',
  'plan.c',
  'plugins.c',
  'primitives.c',
  'progress_bar.c',
  'replay.c',
  'report.c',
  'serve.c',
  'stacks.c',
  'terminal.c',
)

templates = meson.project_source_root() / 'sdk' / 'templates'
template_texts = ['MESON_TEMPLATE', files(templates / 'meson.build.in')]
foreach kind : ['controller', 'driver', 'layer', 'localizer', 'optimizer', 'planner', 'reader', 'recovery']
  template_texts += [kind.to_upper() + '_SOURCE', files(templates / kind / 'plugin.c')]
  template_texts += [kind.to_upper() + '_TEST', files(templates / kind / 'test.sh')]
endforeach
cli_sources += custom_target('templates', output: 'templates.c', command: [embed, template_texts], capture: true)

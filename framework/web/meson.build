microhttpd = dependency('libmicrohttpd', version: '>= 0.9.71', required: get_option('web'))
web = microhttpd
if not microhttpd.found()
  subdir_done()
endif

workbench_page = custom_target(
  'workbench-page',
  output: 'workbench_page.c',
  command: [embed, '--table', 'PAGE_FILES', '@INPUT@'],
  input: files(
    'page/api.js',
    'page/app.js',
    'page/camera.js',
    'page/colours.js',
    'page/dom.js',
    'page/figures.js',
    'page/flat.js',
    'page/forms.js',
    'page/gestures.js',
    'page/icon.svg',
    'page/index.html',
    'page/main.js',
    'page/panels.js',
    'page/pen.js',
    'page/plans.js',
    'page/primitives.js',
    'page/stack.js',
    'page/stage.js',
    'page/status.js',
    'page/style.css',
    'page/terrain.js',
    'page/tools.js',
    'page/types.js',
    'page/viewer.html',
    'page/zones.js',
  ),
  capture: true,
)

web_library = static_library(
  'wend-web',
  files(
    'access.c',
    'api.c',
    'board.c',
    'commands.c',
    'encode.c',
    'journal.c',
    'lookout.c',
    'mosaic.c',
    'previews.c',
    'primitives.c',
    'replays.c',
    'roomy.c',
    'server.c',
    'settings.c',
    'surroundings.c',
    'workbench.c',
  ),
  workbench_page,
  dependencies: [replay, microhttpd],
)

web = declare_dependency(
  link_with: web_library,
  dependencies: [replay, microhttpd],
  compile_args: '-DWEND_HAS_WEB',
)

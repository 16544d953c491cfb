drive_page = custom_target(
  'drive-page',
  output: 'drive_page.c',
  command: [
    embed,
    ['DRIVE_HTML', files('page/drive.html')],
    ['DRIVE_CSS', files('page/drive.css')],
    ['DRIVE_SCENE_JS', files('page/scene.js')],
    ['DRIVE_PLAYER_JS', files('page/player.js')],
  ],
  capture: true,
)

replay_library = static_library(
  'wend-replay',
  files('drive.c', 'page.c', 'plan.c', 'recording.c', 'stack.c', 'story.c', 'zones.c'),
  drive_page,
  dependencies: bench,
)

replay = declare_dependency(link_with: replay_library, dependencies: bench)

# The host is linked in, so it needs its note beside the programs.
configure_file(input: uninstalled_note, output: 'uninstalled.txt', copy: true)

missions = static_library(
  'missions',
  files('endurance.c', 'judge.c', 'link.c', 'mission.c', 'saboteur.c', 'scene.c'),
  heap_watch,
  dependencies: support,
)

alias_target(
  'faults',
  executable(
    'campaign',
    'campaign.c',
    include_directories: '..',
    link_with: missions,
    dependencies: host,
  ),
  plugins,
)

foreach suite : ['campaign', 'endurance', 'findings']
  test(
    'faults/' + suite,
    executable(
      'faults_' + suite,
      suite + '_test.c',
      link_with: [missions, support_library],
      dependencies: support,
    ),
    depends: plugins,
    timeout: 1800,
  )
endforeach

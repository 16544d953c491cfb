# Each folder adds its plugin here. They are built side by side, as they are installed.
bundled = {}

foreach folder : run_command('sh', '-c', 'dirname */*/meson.build', check: true).stdout().split()
  subdir(folder)
endforeach

plugins = []
foreach name, plugin : bundled
  plugins += shared_module(
    name,
    plugin['sources'],
    name_prefix: '',
    dependencies: [kit, plugin.get('needs', [])],
    gnu_symbol_visibility: 'hidden',
    install: true,
    install_dir: plugin_dir,
  )
endforeach

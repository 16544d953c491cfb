bundled += {
  'shortcut': {
    'sources': files('plugin.c'),
  },
}

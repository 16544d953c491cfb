bundled += {
  'vesc': {
    'sources': files('car.c', 'link.c', 'plugin.c', 'port.c', 'protocol.c', 'talk.c'),
    'needs': dependency('threads'),
  },
}

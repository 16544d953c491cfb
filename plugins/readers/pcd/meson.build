liblzf = dependency('liblzf', required: get_option('lzf'))
if liblzf.found()
  liblzf = declare_dependency(dependencies: liblzf, compile_args: '-DWEND_HAS_LZF')
endif

bundled += {
  'pcd': {
    'sources': files('plugin.c'),
    'needs': liblzf,
  },
}

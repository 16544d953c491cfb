bundled += {
  'mppi': {
    'sources': files('model.c', 'mppi.c', 'plugin.c', 'rollouts.c'),
    # Lets the compiler work out both sides of a choice, as vectorising needs. No value changes.
    'needs': declare_dependency(
      compile_args: compiler.get_supported_arguments('-fno-trapping-math'),
    ),
  },
}

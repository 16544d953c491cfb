subdir('fixtures')

# The suites have the host linked in, so they need its note beside them too.
configure_file(input: uninstalled_note, output: 'uninstalled.txt', copy: true)

support = declare_dependency(
  include_directories: include_directories('.'),
  dependencies: [bench, check, libpng],
  compile_args: [
    '-DFIXTURE_FOLDER="@0@"'.format(fixture_folder),
    '-DWEND_PROGRAM="@0@"'.format(wend.full_path()),
    get_option('b_sanitize').contains('address') ? '-DWEND_SANITIZED' : [],
    # Check's macros use GNU extensions, and tables of cases hold strings that run over a line.
    compiler.get_supported_arguments(
      '-Wno-gnu-zero-variadic-macro-arguments',
      '-Wno-string-concatenation',
    ),
  ],
)

support_library = static_library(
  'support',
  files('support/files.c', 'support/main.c', 'support/stacks.c'),
  dependencies: support,
)

suites = run_command('sh', '-c', 'find * -name "*_test.c" | sort | sed s/_test.c$//', check: true).stdout().split()

foreach suite : suites
  test(
    suite,
    executable(suite.underscorify(), suite + '_test.c', link_with: support_library, dependencies: support),
    depends: [fixtures, plugins, wend],
    timeout: 1800,
  )
endforeach

subdir('interfaces')
subdir('installed')

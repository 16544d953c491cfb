# The suites have the host linked in, so they need its note beside them too.
configure_file(input: uninstalled_note, output: 'uninstalled.txt', copy: true)

serving = static_library('serving', 'serving.c', dependencies: support)

foreach suite : ['missions', 'previews', 'safeguards']
  test(
    'framework/web/' + suite,
    executable(suite, suite + '_test.c', link_with: [serving, support_library], dependencies: [support, web]),
    depends: [fixtures, plugins, wend],
    timeout: 1800,
  )
endforeach

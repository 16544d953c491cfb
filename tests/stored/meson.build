test(
  'stored/opening',
  executable(
    'stored_opening',
    'opening_test.c',
    c_args: '-DSTORED_FOLDER="@0@"'.format(meson.current_source_dir()),
    link_with: support_library,
    dependencies: support,
  ),
  depends: [plugins, wend],
  timeout: 1800,
)

test('stored/names', find_program('names.sh'), args: [wend, files('1.0/names.txt')], timeout: 300)

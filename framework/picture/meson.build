picture_library = static_library(
  'wend-picture',
  files('picture.c', 'png.c', 'relief.c', 'svg.c'),
  dependencies: [host, libpng],
)

picture = declare_dependency(link_with: picture_library, dependencies: host)

conformance_library = static_library(
  'wend-check',
  files(
    'check.c',
    'child.c',
    'descriptor.c',
    'exports.c',
    'kinds/controller.c',
    'kinds/driver.c',
    'kinds/layer.c',
    'kinds/localizer.c',
    'kinds/optimizer.c',
    'kinds/planner.c',
    'kinds/reader.c',
    'kinds/recovery.c',
    'rules.c',
    'scene.c',
    'session.c',
    'subject.c',
  ),
  dependencies: [host, jansson],
)

conformance = declare_dependency(link_with: conformance_library, dependencies: host)

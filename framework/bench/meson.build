bench_library = static_library(
  'wend-bench',
  files(
    'comparison.c',
    'drive.c',
    'pool.c',
    'record.c',
    'results.c',
    'scenario.c',
    'statistics.c',
    'suite.c',
    'trial.c',
  ),
  dependencies: [host, jansson],
)

bench = declare_dependency(link_with: bench_library, dependencies: [host, jansson])

report_page = custom_target(
  'report-page',
  output: 'report_page.c',
  command: [
    embed,
    ['REPORT_HTML', files('page/report.html')],
    ['REPORT_CSS', files('page/report.css')],
    ['REPORT_PLOTS_JS', files('page/plots.js')],
    ['REPORT_CASES_JS', files('page/cases.js')],
    ['REPORT_JS', files('page/report.js')],
  ],
  capture: true,
)

bench_library = static_library(
  'wend-bench',
  files(
    'comparison.c',
    'drive.c',
    'exports.c',
    'findings.c',
    'folder.c',
    'html.c',
    'json.c',
    'machine.c',
    'manifest.c',
    'measures.c',
    'page.c',
    'pool.c',
    'primitives.c',
    'quality.c',
    'random_suite.c',
    'record.c',
    'resolved.c',
    'results.c',
    'runner.c',
    'scenario.c',
    'scenery.c',
    'statistics.c',
    'suite.c',
    'table.c',
    'trial.c',
    'verdict.c',
  ),
  report_page,
  dependencies: [host, jansson],
)

bench = declare_dependency(link_with: bench_library, dependencies: [host, jansson])

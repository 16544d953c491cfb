/* The files of a run. Each function is false without memory; the stream keeps its own errors.
 * In all of them, a name from a user stays text. */
#ifndef BENCH_EXPORTS_H
#define BENCH_EXPORTS_H

#include "bench/findings.h"

bool export_records(FILE *stream, const struct results *results, const struct findings *findings);
bool export_csv(FILE *stream, const struct results *results, const struct findings *findings);

/* For ompl_benchmark_statistics, and so for Planner Arena. */
bool export_ompl_log(FILE *stream, const struct results *results, const struct findings *findings);

/* One HTML file that needs no other. */
bool export_page(FILE *stream, const struct results *results, const struct findings *findings);

#endif

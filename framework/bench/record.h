/* A trial as one line of JSON, the same in results.jsonl and from --json. */
#ifndef BENCH_RECORD_H
#define BENCH_RECORD_H

#include "bench/trial.h"

enum { RECORD_VERSION = 1 };

/* The rows come last, so that a reader can skip them. False without memory. The stream keeps its
 * own errors. */
bool record_write(FILE *stream, const struct trial *trial);

#endif

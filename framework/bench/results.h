/* What a finished comparison leaves behind. */
#ifndef BENCH_RESULTS_H
#define BENCH_RESULTS_H

#include "bench/comparison.h"

/* Makes a folder and those above it, and checks that it can be written to. */
wend_status results_make_folder(const char *folder, wend_error *error);

/* Writes results.jsonl there. One from an earlier run is kept under a numbered name. */
wend_status results_write(const struct comparison *comparison, const char *folder,
                          wend_error *error);

wend_status results_print_table(const struct comparison *comparison, FILE *stream,
                                wend_error *error);

#endif

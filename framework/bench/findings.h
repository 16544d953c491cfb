/* What a run shows: the summary, each contender against the first, and each against a baseline. */
#ifndef BENCH_FINDINGS_H
#define BENCH_FINDINGS_H

#include "bench/table.h"
#include "bench/verdict.h"

/* An earlier run to hold this one against. */
struct baseline {
    struct results results; /* without a manifest if there is no baseline */
    double time_margin;
};

/* Starts out zero. */
struct findings {
    wend_arena arena;
    struct table table;
    struct verdict *verdicts;
    size_t verdict_count;
    wend_error regression; /* empty if there is none */
};

/* Refuses a baseline that has nothing in common with a run, which need not have started. */
wend_status baseline_check(const struct baseline *baseline, const struct results *results,
                           wend_error *error);

/* The findings point into both sets of results. */
wend_status findings_make(struct findings *findings, const struct results *results,
                          const struct baseline *baseline, wend_error *error);

void findings_print(const struct findings *findings, const struct results *results, FILE *stream);

#endif

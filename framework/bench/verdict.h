/* One contender against another, from the trials in which both had the same case and seed. */
#ifndef BENCH_VERDICT_H
#define BENCH_VERDICT_H

#include "bench/results.h"
#include "bench/statistics.h"

/* With fewer, even a contender that wins every pair has done so by chance one time in sixteen. */
enum { LEAST_PAIRS = 6 };

struct side {
    const struct results *results;
    uint32_t contender;
    const char *name;
};

enum leaning { NOT_MEASURED, TOO_FEW, UNCLEAR, BETTER, WORSE };

struct difference {
    enum leaning leaning; /* BETTER or WORSE only if the whole interval is beyond the margin */
    size_t pair_count;
    struct interval interval; /* of the logarithm of the ratio, or of the difference */
    bool is_always_worse;     /* by more than the margin, in every pair */
};

struct verdict {
    struct side subject, reference;
    struct difference differences[MEASURE_COUNT];
    const char *lost_case; /* one that the reference always solved and the subject never; or NULL */
    const char *sentence;
};

/* The reference's case that is the same as one of the subject's, in id, ends and map; or -1. */
long verdict_match_case(const struct results *subject, uint32_t query,
                        const struct results *reference);

/* Fills in a verdict that has its sides. `time_margin` replaces the margin for wall times. False
 * without memory. */
bool verdict_reach(struct verdict *verdict, double time_margin, wend_arena *arena);

#endif

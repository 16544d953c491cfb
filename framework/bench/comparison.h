/* Several stacks on the same cases and seeds. Trials go case by case, and within a case seed by
 * seed, so that the contenders take turns. */
#ifndef BENCH_COMPARISON_H
#define BENCH_COMPARISON_H

#include "bench/suite.h"
#include "bench/trial.h"

struct contender {
    const char *name;
    wend_stack *stack;
    const struct suite_case *loaded; /* a case with the map that the stack holds */
};

struct outcome {
    struct figures {
        wend_status status;
        double time_s, length_m, duration_s;
    } figures;
    wend_bytes record;
};

/* The caller fills in the first group, and the rest starts out zero. */
struct comparison {
    struct suite suite;
    const char *const *settings;
    uint32_t setting_count;
    uint32_t seed_count, worker_count;
    struct logger logger;
    void (*on_progress)(size_t done, size_t total); /* may be NULL */

    struct contender *contenders;
    size_t contender_count, contender_capacity;
    struct outcome *outcomes;
    size_t outcome_count, done_count;
};

/* A planner alone, with its defaults, on the bare map. */
wend_status comparison_add_planner(struct comparison *comparison, const char *name,
                                   wend_error *error);
wend_status comparison_add_stack(struct comparison *comparison, const char *name,
                                 wend_error *error);

/* A trial may fail without failing the run. A map that cannot be read fails it. */
wend_status comparison_run(struct comparison *comparison, wend_error *error);

void comparison_free(struct comparison *comparison);

#endif

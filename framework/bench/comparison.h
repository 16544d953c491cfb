/* Several stacks, to be run on the same cases and seeds. */
#ifndef BENCH_COMPARISON_H
#define BENCH_COMPARISON_H

#include "bench/suite.h"
#include "bench/trial.h"

/* A planner alone, with its defaults, on the bare map; or a whole stack. */
struct entry {
    const char *given; /* a name or a path */
    bool is_stack;
};

struct contender {
    const char *name;
    wend_stack *stack;
    const struct suite_case *loaded; /* a case with the map that the stack holds */
};

enum { MAX_SHARDS = 100000 };

/* One of `count` parts, numbered from 1. */
struct shard {
    uint32_t number, count;
};

/* The caller fills in the first group, and the rest starts out zero. */
struct comparison {
    struct suite suite;
    const char *suite_name;
    const struct entry *entries;
    const char **settings; /* "KEY=VALUE" each */
    const char **sweeps;   /* "KEY=A,B,C" each */
    uint32_t entry_count, setting_count, sweep_count;
    uint32_t seed_count, worker_count;
    struct shard shard;
    struct logger logger;

    struct contender *contenders;
    uint32_t contender_count;
    double time_limit; /* the longest that any contender is allowed */
};

/* Makes a contender of each entry at each point of the sweeps' grid. */
wend_status comparison_open(struct comparison *comparison, wend_error *error);

void comparison_free(struct comparison *comparison);

#endif

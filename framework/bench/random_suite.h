/* Random queries that are solvable by construction: each goal is where a random tree of the robot's
 * own collision-free moves got to from the start. No planner has a say, so none is favoured. */
#ifndef BENCH_RANDOM_SUITE_H
#define BENCH_RANDOM_SUITE_H

#include "host/stack.h"

struct random_suite {
    wend_stack *stack; /* gives the robot and the tolerance */
    const char *map;
    uint32_t case_count, seed;
    bool drives;
};

/* Writes a suite as YAML. The same order gives the same text. */
wend_status random_suite_write(const struct random_suite *order, FILE *stream, wend_error *error);

#endif

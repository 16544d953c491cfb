/* A suite: one robot, and the queries to run it on. */
#ifndef BENCH_SUITE_H
#define BENCH_SUITE_H

#include "host/config/tree.h"

#include <wend/trajectory.h>

enum { TASK_PLAN, TASK_DRIVE };

struct suite_case {
    const char *id;
    wend_pose start;
    wend_goal goal;          /* without tolerances */
    const char *map, *world; /* `world` is NULL if it is the map */
    double resolution;       /* 0 for the stack's */
    double reference_length; /* 0 if unknown */
};

/* Starts out zero. */
struct suite {
    wend_arena arena;
    int32_t task;
    double time_limit;
    const wend_node *robot, *tolerance, *lidar; /* all but the robot may be NULL */
    struct suite_case *cases;
    uint32_t case_count;
};

/* Reads a suite in YAML, by path or shipped name, or a Moving AI scenario. */
wend_status suite_read(struct suite *suite, const char *name, wend_error *error);

/* The tree must outlive the suite. */
wend_status suite_from_tree(struct suite *suite, const wend_node *root, wend_error *error);

/* Puts the suite's robot, tolerance, lidar and time limit in place of a stack's own. */
wend_status suite_impose(const struct suite *suite, struct config *config, wend_error *error);

#endif

/* One plan from end to end: the ends checked, the planner asked, its answer validated. */
#ifndef HOST_PLAN_PLAN_H
#define HOST_PLAN_PLAN_H

#include "host/config/settings.h"
#include "host/plugin/instance.h"

#include <wend/kit/body.h>

/* The planning half of a stack. The planner and the optimizers may run on two threads at once. */
struct planning {
    const struct planning_settings *settings;
    struct logger logger;
    const wend_robot *robot;
    wend_body body;

    struct instance *planner;
    uint64_t prepared_revision;
    wend_rect unprepared;
    wend_trajectory answer, best;

    struct instance **optimizers;
    uint32_t optimizer_count;
    wend_trajectory draft;
};

enum { MAX_IMPROVEMENTS = 32 };

/* A query, and then its answer. Local frame. Made by plan_new. */
struct plan {
    const wend_world *world;
    wend_pose start;
    wend_twist start_velocity;
    wend_goal *goals; /* the via-points, then the goal; blocked ones may get moved */
    uint32_t goal_count;
    size_t goal_capacity;
    uint64_t seed;
    const atomic_bool *cancelled; /* may be NULL */

    wend_trajectory path;
    uint32_t first_clear; /* the states before this are the way out of the padding */
    uint32_t failed_goal; /* the index of the goal that was blocked, if one was */
    double goal_offset;   /* the farthest that any goal was moved */
    bool is_cut_short;
    bool is_raw; /* as the planner made it: no optimizer has seen it yet */
    double cost, bound;
    struct counters counters;
    struct improvement {
        double time_s, cost, bound;
    } improvements[MAX_IMPROVEMENTS];
    uint32_t improvement_count;
};

struct plan plan_new(void);
void plan_free(struct plan *plan);

/* False without memory. */
bool plan_add_goal(struct plan *plan, wend_goal goal);

/* Lets the planner catch up with a world, given what has changed since it last did. */
wend_status planning_prepare(struct planning *planning, const wend_world *world, wend_rect changed,
                             wend_error *error);

/* Drops whatever the planner kept from earlier queries. */
void planning_forget(struct planning *planning);

/* Needs the plan's world prepared. */
wend_status plan_path(struct planning *planning, struct plan *plan, wend_error *error);

/* Runs the chain of optimizers over the plan's path. One that fails or spoils it is passed over.
 * A path that has been through the chain before enters it at the first continuous optimizer. */
void optimize_path(struct planning *planning, struct plan *plan);

#endif

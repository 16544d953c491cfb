/* A planner finds a path from a start to a goal. This is the one header its author needs. */
#ifndef WEND_PLANNER_H
#define WEND_PLANNER_H

#include <wend/plugin.h>
#include <wend/trajectory.h>

/* Capabilities. The host refuses a request that needs one of the first four and finds
 * it missing. */
enum {
    WEND_PLANS_ANY_HEADING = 1 << 0,
    WEND_PLANS_VIA_POINTS = 1 << 1,
    WEND_PLANS_GOAL_SPEED = 1 << 2,
    WEND_PLANS_ON_SURFACES = 1 << 3,
    WEND_PLANS_SOFT_COSTS = 1 << 4,
    WEND_PLANS_AROUND_MOVERS = 1 << 5,
    WEND_PLANS_ANYTIME = 1 << 6, /* reports paths through `improved` */
    WEND_PLANS_PARTIAL = 1 << 7  /* honours WEND_PLAN_ACCEPT_PARTIAL */
};

enum { WEND_PLAN_ACCEPT_PARTIAL = 1 << 0 };

/* The host has checked that the start, and each goal at some heading it allows, is clear of
 * obstacles and their padding. Local frame. */
typedef struct wend_plan_request {
    uint32_t size;
    uint32_t flags;
    const wend_world *world;
    wend_pose start;
    wend_twist start_velocity;
    wend_goal goal;
    const wend_goal *via; /* to be passed in order, each within its tolerance */
    uint32_t via_count;
    uint64_t seed;
    double deadline;       /* on the host's `now`; `should_stop` watches it */
    uint64_t memory_limit; /* in bytes, beyond which to answer WEND_OUT_OF_MEMORY; 0 for none */
} wend_plan_request;

enum {
    WEND_RESULT_PARTIAL = 1 << 0,  /* the path heads for the goal but ends short of it */
    WEND_RESULT_CUT_SHORT = 1 << 1 /* the deadline ended the search, so a rerun may differ */
};

typedef struct wend_plan_result wend_plan_result;
struct wend_plan_result {
    uint32_t size;
    uint32_t flags;
    wend_trajectory *path; /* empty on entry; its first state is the start exactly */
    double cost;           /* in the planner's own units */
    double bound;          /* the cost is at most this many times the optimum; 0 if unknown */

    /* Announces that the fields above hold a whole answer, while the search goes on for a better
     * one. The host copies what it needs. [the planning thread; may allocate] */
    void (*improved)(wend_plan_result *result);
};

typedef struct wend_planner {
    uint32_t size;

    /* The same request, seed and history give the same answer, unless it is marked cut short.
     * [planning thread; may block and allocate; polls `should_stop`] */
    wend_status (*plan)(void *self, const wend_plan_request *request, wend_plan_result *result,
                        wend_error *error);

    /* Optional. Work that depends on world and robot alone. The host calls it before the first plan
     * on each revision. `changed` covers all that differs from the last call's world, whose planes
     * may be gone; it is the whole grid if the map is new. [planning thread; may allocate] */
    wend_status (*prepare)(void *self, const wend_world *world, wend_rect changed,
                           wend_error *error);

    /* Optional. Drops whatever earlier queries left behind, and keeps what `prepare` made.
     * [planning thread] */
    void (*forget)(void *self);
} wend_planner;

#endif

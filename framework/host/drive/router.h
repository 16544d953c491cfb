/* Gets routes made in the background: by the planner's worker first, then by the optimizers'. */
#ifndef HOST_DRIVE_ROUTER_H
#define HOST_DRIVE_ROUTER_H

#include "host/drive/worker.h"
#include "host/record/recorder.h"
#include "host/stack.h"

/* How long a cancelled plan may take to end, and how often to look. */
static const double CANCEL_PATIENCE_S = 5, LOOK_EVERY_S = 0.001;

enum purpose {
    FROM_REST,   /* there is no route to follow meanwhile */
    DETOUR,      /* round a blockage and back onto the route */
    REROUTE,     /* all the way, because the route is blocked or ends too soon */
    ALTERNATIVE, /* all the way, to be taken only if it is clearly better */
    SUCCESSOR,   /* all the way, by another planner or optimizers; if it fails the route stays */
    TOUCH_UP     /* the optimizers alone */
};

struct job {
    wend_stack *stack;
    atomic_bool is_cancelled;

    struct order {
        enum purpose purpose;
        uint32_t legs_done; /* of the route, when the order was placed */
        uint32_t goals_done;
        wend_rect changed;
        struct plan plan;

        /* The parts of the old route to keep, before the plan's start and after its end. */
        wend_trajectory head, tail;
        uint32_t head_first_clear;
        wend_twist head_velocity;
        wend_goal rejoin; /* where the tail starts */

        wend_status status;
        wend_error error;
    } order;
};

struct router {
    struct world_builder *builder;
    struct job planner_job, optimizer_job;
    struct worker planner, optimizer;
    bool is_between; /* a plan is waiting for the optimizers' worker */
    bool is_held;    /* it takes no orders */
    uint32_t plans;
    bool was_cut_short;
    struct recorder *recorder; /* may be NULL */

    /* In a replay, this takes the place of worker_collect. Otherwise NULL. */
    bool (*collect)(void *context, struct worker *worker);
    void *collect_context;
};

/* Needs a router that is all zero. Whether or not it succeeds, router_close undoes it. */
wend_status router_open(struct router *router, wend_stack *stack, bool in_lockstep,
                        wend_error *error);
void router_close(struct router *router);

/* An empty order to fill in and then place, or NULL while the worker for it is taken. */
struct order *router_new_order(struct router *router, enum purpose purpose);
void router_place(struct router *router, struct order *order, double now);

/* A finished order, failed or not, which holds until the next call here. Otherwise NULL. */
struct order *router_collect(struct router *router, double now);

/* Whether an order that will be delivered is under way, other than a touch-up. */
bool router_is_planning(const struct router *router);

/* Whether neither worker is still running a job, so that the next collection leaves both idle. */
bool router_has_finished(const struct router *router);

/* Fails while the planner or the optimizers are so far past their time limit that they
 * must hang. */
wend_status router_check_pulse(const struct router *router, double now, wend_error *error);

/* Nothing that has been ordered so far will be delivered. */
void router_cancel(struct router *router);

#endif

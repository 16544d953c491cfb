/* What the planners' suites share. */
#ifndef TESTS_PLANNERS_PLANNING_H
#define TESTS_PLANNERS_PLANNING_H

#include "support/support.h"

#include <wend/kit/motion.h>

#define WALL OPEN_FLOOR "obstacles: [[[9.9, 0], [10.1, 0], [10.1, 8], [9.9, 8]]]\n"

/* A stack to open. Only the planner and the robot must be given. */
struct set_up {
    const char *planner, *robot;
    const char *keys; /* the planner's, as in a flow mapping */
    const char *more; /* lines of the stack */
    double tolerance; /* in metres and radians; 0 for 0.05 */
};

static inline wend_stack *open_planner(struct set_up set_up, const char *map)
{
    const char *more = set_up.more ? set_up.more : "";
    double tolerance = set_up.tolerance > 0 ? set_up.tolerance : 0.05;
    return open_stack(
        format("robot: %s\nplanner: {plugin: %s, %s}\n"
               "tolerance: {position: %g, heading: %g}\n%s%s",
               set_up.robot, set_up.planner, set_up.keys ? set_up.keys : "", tolerance, tolerance,
               strstr(more, "planning:") ? "" : "planning: {time_limit: 100}\n", more),
        map);
}

static inline struct trial *solved_with_seed(wend_stack *stack, wend_pose start, wend_pose end,
                                             uint64_t seed)
{
    wend_goal goal = goal_at(stack, end);
    struct trial *trial = plan_query(stack, (struct trial_query){start, &goal, 1, .seed = seed});
    assert_ok(trial->status, trial->error);
    return trial;
}

static inline struct trial *solved(wend_stack *stack, wend_pose start, wend_pose goal)
{
    return solved_with_seed(stack, start, goal, 0);
}

static inline void ignore_improvement(wend_plan_result *result)
{
    (void)result;
}

/* Asks the planner itself, since a stack's least memory limit is more than a small map can fill. */
static inline wend_status plan_within_a_byte(wend_stack *stack, wend_pose start, wend_pose goal,
                                             wend_error *error)
{
    struct instance *planner = stack->planning.planner;
    const wend_world *world = world_of(stack);
    wend_plan_request request = {.size = sizeof request,
                                 .world = world,
                                 .start = wend_relative(world->grid.origin, start),
                                 .goal = goal_at(stack, wend_relative(world->grid.origin, goal)),
                                 .deadline = INFINITY,
                                 .memory_limit = 1};
    wend_plan_result result = {sizeof result, .path = &stack->planning.answer,
                               .improved = ignore_improvement};
    result.path->count = 0;
    instance_begin(planner, INFINITY, NULL);
    return planner->plugin.planner.plan(planner->self, &request, &result, error);
}

/* What the planner counted; 0 if it did not. */
static inline double counter(const struct plan *plan, const char *name)
{
    for (uint32_t i = 0; i < plan->counters.count; i++)
        if (strcmp(plan->counters.items[i].name, name) == 0)
            return plan->counters.items[i].value;
    return 0;
}

/* Metres, radians and seconds. */
struct makeup {
    double ahead, reversed, strafed, pivoted, waited;
};

static inline struct makeup makeup_of(const struct trial *trial)
{
    struct makeup makeup = {0};
    for (uint32_t i = 1; i < trial->rows.count; i++) {
        const wend_state *at = &trial->rows.states[i];
        wend_motion step = wend_arc_between(at[-1].pose, at->pose);
        makeup.ahead += wend_max(step.forward, 0);
        makeup.reversed += wend_max(-step.forward, 0);
        makeup.strafed += fabs(step.sideways);
        makeup.pivoted += wend_is_pivot(at[-1].pose, at->pose) ? fabs(step.turn) : 0;
        makeup.waited +=
            wend_motion_length(step) + fabs(step.turn) == 0 ? at->time - at[-1].time : 0;
    }
    return makeup;
}

#endif

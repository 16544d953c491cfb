/* Paths made by hand, and calls straight into an optimizer. */
#ifndef TESTS_OPTIMIZING_H
#define TESTS_OPTIMIZING_H

#include "host/plan/validate.h"
#include "support/deviation.h"
#include "support/lifetime.h"
#include "support/support.h"

#include <wend/kit/collision.h>

#define PIVOT(angle) ((wend_motion){.turn = (angle)})
#define LINE(length) ((wend_motion){.forward = (length)})
#define STRAFE(length) ((wend_motion){.sideways = (length)})
#define ARC(length, angle) ((wend_motion){.forward = (length), .turn = (angle)})
#define PATH(start, ...) \
    path_of(start, (wend_motion[]){__VA_ARGS__}, WEND_COUNT(((wend_motion[]){__VA_ARGS__})))

#define PADDED "layers: [static, {plugin: inflation, safety_distance: 0.05}]\n"

static inline void free_path(void *path)
{
    wend_trajectory_free(path);
}

static inline wend_trajectory *new_path(void)
{
    wend_trajectory path = wend_trajectory_new();
    return until_test_ends(wend_arena_copy(test_arena(), &path, sizeof path), free_path);
}

static inline wend_trajectory *path_of(wend_pose start, const wend_motion *motions, size_t count)
{
    wend_trajectory *path = new_path();
    ck_assert(wend_trajectory_start(path, start));
    for (size_t i = 0; i < count; i++)
        ck_assert(wend_append_motion(path, motions[i]));
    return path;
}

static inline wend_stack *open_chain(const char *robot, const char *chain, const char *more,
                                     const char *map)
{
    return open_stack(format("robot: %s\nplanner: hybrid_astar\noptimizers: [%s]\n"
                             "planning: {time_limit: 100, optimize_time_limit: 100}\n%s",
                             robot, chain, more),
                      map);
}

static inline wend_optimize_request request_for(const wend_stack *stack,
                                                const wend_trajectory *path)
{
    return (wend_optimize_request){.size = sizeof(wend_optimize_request),
                                   .world = world_of(stack),
                                   .input = path,
                                   .window_last = path->count - 1,
                                   .goal = {.pose = path->states[path->count - 1].pose},
                                   .deadline = INFINITY};
}

/* The answer of the stack's first optimizer, unchecked. */
static inline wend_trajectory *answer_to(wend_stack *stack, wend_optimize_request request)
{
    struct instance *optimizer = stack->planning.optimizers[0];
    wend_trajectory *output = new_path();
    wend_error error = {""};
    instance_begin(optimizer, request.deadline, NULL);
    assert_ok(optimizer->plugin.optimizer.optimize(optimizer->self, &request, output, &error),
              error);
    return output;
}

static inline wend_trajectory *valid_answer_to(wend_stack *stack, wend_optimize_request request)
{
    wend_trajectory *output = answer_to(stack, request);
    struct path_rules rules = {.robot = &stack->robot,
                               .body = &stack->planning.body,
                               .world = request.world,
                               .start = request.input->states[0].pose,
                               .goal = &request.goal,
                               .via = request.via,
                               .via_count = request.via_count,
                               .margin = request.world->padding};
    wend_error error = {""};
    assert_ok(validate_path(&rules, output, &error), error);
    return output;
}

static inline wend_trajectory *optimized(wend_stack *stack, const wend_trajectory *path)
{
    return valid_answer_to(stack, request_for(stack, path));
}

static inline bool same_poses(const wend_state *a, const wend_state *b, uint32_t count)
{
    for (uint32_t i = 0; i < count; i++)
        if (wend_pose_distance(a[i].pose, b[i].pose) != 0 || a[i].pose.yaw != b[i].pose.yaw)
            return false;
    return true;
}

static inline bool same_path(const wend_trajectory *a, const wend_trajectory *b)
{
    return a->count == b->count && same_poses(a->states, b->states, a->count);
}

static inline double length_of(const wend_trajectory *path)
{
    return wend_path_length(path->states, path->count);
}

/* Not counting the end. */
static inline uint32_t stops_of(const wend_trajectory *path)
{
    uint32_t stops = 0;
    for (uint32_t at = 0; (at = wend_next_stop(path->states, path->count, at)) + 1 < path->count;)
        stops++;
    return stops;
}

static inline double gap_of(const wend_stack *stack, const wend_trajectory *path)
{
    return least_gap(stack, &(struct trial){.rows = *path});
}

#endif

/* What planning costs besides its queries: set-up, memory, and how both grow with the map. */
#include "driving.h"

#include "bench/machine.h"

#include <wend/kit/geometry.h>

enum { ROUNDS = 5 };

/* The least of each over several rounds. */
struct expenses {
    double prepare_s, plan_s, memory_mb;
};

static wend_status cross_map(wend_stack *stack, double side_m, wend_error *error)
{
    const wend_route *route = NULL;
    wend_pose far = {side_m - 2, side_m - 2, WEND_PI / 4};
    wend_query query = {sizeof query, {2, 2, WEND_PI / 4}, wend_stack_goal(stack, far, 0)};
    return wend_stack_plan(stack, &query, &route, error);
}

static wend_status spend(wend_stack *stack, const char *path, double side_m, struct expenses *least,
                         wend_error *error)
{
    struct map *map = NULL;
    memory_release();
    memory_reset_peak();
    double before_mb = memory_peak_mb();
    TRY(stack_read_map(stack, path, 0, &map, error));
    double began = thread_time();
    TRY(stack_take_map(stack, map, error));
    TRY(planning_prepare(&stack->planning, world_builder_newest(&stack->builder),
                         world_builder_take_changes(&stack->builder), error));
    least->prepare_s = wend_min(least->prepare_s, thread_time() - began);
    began = thread_time();
    TRY(cross_map(stack, side_m, error));
    least->plan_s = wend_min(least->plan_s, thread_time() - began);
    least->memory_mb = wend_min(least->memory_mb, memory_peak_mb() - before_mb);
    return WEND_OK;
}

/* For `hybrid_astar` alone, with a car on the bare map. */
static wend_status find_expenses(struct session *session, int32_t side, struct expenses *least,
                                 wend_error *error)
{
    static const char *const settings[] = {"layers=[]", "optimizers=[]", NULL};
    const char *map = NULL;
    *least = (struct expenses){INFINITY, INFINITY, INFINITY};
    wend_status status = make_cluttered_map(session, side, &map, error);
    for (int round = 0; round < ROUNDS && status == WEND_OK; round++) {
        wend_stack *stack = NULL;
        status = open_stack_on("ackermann", settings, NULL, &stack, error);
        if (status == WEND_OK)
            status = spend(stack, map, side * CELL_M, least, error);
        wend_stack_close(stack);
    }
    return status;
}

wend_status measure_set_up(struct session *session, wend_error *error)
{
    struct expenses large;
    TRY(find_expenses(session, large_side(session), &large, error));
    print_time(session, "Set-up for `hybrid_astar` on the large map, with its distance field",
               large.prepare_s, 5);
    print_figure(session, "Peak memory of that, and of a plan from corner to corner",
                 large.memory_mb, " MB", 80);
    return WEND_OK;
}

wend_status measure_growth(struct session *session, wend_error *error)
{
    struct expenses small, large;
    int32_t side = large_side(session) / 2;
    TRY(find_expenses(session, side, &small, error));
    TRY(find_expenses(session, (int32_t)lround(side * sqrt(10)), &large, error));
    print_figure(session, "Ten times the map's area: set-up", large.prepare_s / small.prepare_s,
                 "×", 12);
    print_figure(session, "The same: a plan from corner to corner", large.plan_s / small.plan_s,
                 "×", 12);
    print_figure(session, "The same: peak memory", large.memory_mb / small.memory_mb, "×", 12);
    return WEND_OK;
}

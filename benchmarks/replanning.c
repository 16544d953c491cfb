/* The plans that a navigator makes while it drives, and its lidar finds what the map lacks. Each is
 * set against a plan from nothing, from the same place to the same goal, by a second stack. */
#include "driving.h"

#include "host/drive/navigator.h"

#include <stdlib.h>
#include <string.h>
#include <wend/kit/grid.h>
#include <wend/kit/random.h>
#include <wend/kit/ros_map.h>

/* The world has a box that the map lacks for every so many cells, and none near its edge. */
enum { CELLS_A_BOX = 16000, BOX_CELLS = 8, EDGE_CELLS = 70 };

struct totals {
    double again_s, afresh_s;
    uint32_t count;
};

static struct {
    void (*run)(void *job); /* the planning worker's own */
    wend_stack *twin;
    struct totals clear, blocked;
} listener;

static wend_status save_with_boxes(const wend_map *map, const char *path, wend_error *error)
{
    const wend_grid *grid = &map->grid;
    uint8_t *cells = malloc(wend_cell_count(grid));
    if (!cells)
        return wend_out_of_memory(error);
    memcpy(cells, map->occupancy, wend_cell_count(grid));
    wend_random random = {1};
    for (size_t i = 0; i < wend_cell_count(grid) / CELLS_A_BOX; i++) {
        int32_t x = (int32_t)wend_random_uniform(&random, EDGE_CELLS, grid->width - EDGE_CELLS);
        int32_t y = (int32_t)wend_random_uniform(&random, EDGE_CELLS, grid->height - EDGE_CELLS);
        for (int32_t row = y; row < y + BOX_CELLS; row++)
            memset(&cells[wend_cell_index(grid, x, row)], WEND_OCCUPANCY_FULL, BOX_CELLS);
    }
    wend_status status = wend_save_ros_map(path, grid, cells, error);
    free(cells);
    return status;
}

static double time_afresh(const struct order *order)
{
    struct planning *planning = &listener.twin->planning;
    struct plan plan = plan_new();
    plan.world = order->plan.world;
    plan.start = order->plan.start;
    plan.start_velocity = order->plan.start_velocity;
    wend_error ignored;
    bool is_ready = plan_add_goal(&plan, order->plan.goals[0]) &&
                    planning_prepare(planning, plan.world, order->changed, &ignored) == WEND_OK;
    planning_forget(planning);
    double began = thread_time();
    bool is_solved = is_ready && plan_path(planning, &plan, &ignored) == WEND_OK;
    double seconds = thread_time() - began;
    plan_free(&plan);
    return is_solved ? seconds : NAN;
}

/* Both are timed as `time_s` is: with validation, and without the planner's `prepare`. */
static void plan_twice(void *argument)
{
    struct job *job = argument;
    struct order *order = &job->order;
    double afresh_s = time_afresh(order);
    if (planning_prepare(&job->stack->planning, order->plan.world, order->changed, &order->error) ==
        WEND_OK)
        order->changed = (wend_rect){0};
    double began = thread_time();
    listener.run(job);
    double again_s = thread_time() - began;
    if (order->purpose == FROM_REST || isnan(afresh_s))
        return;
    struct totals *totals = order->purpose == ALTERNATIVE ? &listener.clear : &listener.blocked;
    *totals =
        (struct totals){totals->again_s + again_s, totals->afresh_s + afresh_s, totals->count + 1};
}

static wend_status drive(wend_stack *stack, const char *world, wend_pose start, wend_pose end,
                         double seconds, wend_error *error)
{
    wend_navigator *navigator = NULL;
    wend_navigator_options options = {
        sizeof options, WEND_NAVIGATOR_LOCKSTEP | WEND_NAVIGATOR_HAS_START, start, world};
    TRY(wend_navigator_open(stack, &options, &navigator, error));
    listener.run = navigator->router.planner.run;
    navigator->router.planner.run = plan_twice;
    wend_goal goal = wend_stack_goal(stack, end, 0);
    wend_status status = wend_navigator_send(navigator, &goal, 1, error);
    while (status == WEND_OK && navigator_is_busy(navigator) && navigator->vehicle.now < seconds)
        wend_navigator_step(navigator);
    wend_navigator_close(navigator);
    return status;
}

static wend_status print_totals(struct session *session, const char *when, struct totals totals,
                                wend_error *error)
{
    if (totals.count == 0 && !session->is_quick)
        return wend_fail(error, WEND_INVALID, "the navigator never planned again %s", when);
    char work[100];
    snprintf(work, sizeof work, "Replanning %s, against afresh (%u plans)", when, totals.count);
    if (totals.count > 0)
        print_figure(session, work, totals.again_s / totals.afresh_s, "×", 1.0 / 3);
    return WEND_OK;
}

wend_status measure_replanning(struct session *session, wend_error *error)
{
    static const char *const settings[] = {
        "driver.lidar={beams: 360, range: 8, rate: 10, noise: 0.01}", NULL};
    const char *map = NULL;
    const char *world = wend_arena_format(&session->arena, "%s/littered.yaml", session->folder);
    if (!world)
        return wend_out_of_memory(error);
    int32_t side = large_side(session) / 2;
    double far = side * CELL_M - 2;
    TRY(make_cluttered_map(session, side, &map, error));

    wend_stack *stack = NULL;
    wend_status status = open_stack_on("differential", settings, map, &listener.twin, error);
    if (status == WEND_OK)
        status = open_stack_on("differential", settings, map, &stack, error);
    if (status == WEND_OK)
        status = save_with_boxes(&stack->map->data, world, error);
    const wend_pose corners[] = {{2, 2}, {far, 2, WEND_PI}, {far, far, WEND_PI}, {2, far}};
    for (size_t i = 0; i < WEND_COUNT(corners) && status == WEND_OK; i++)
        status = drive(stack, world, corners[i], corners[(i + 2) % WEND_COUNT(corners)],
                       session->is_quick ? 3 : 200, error);
    wend_stack_close(stack);
    wend_stack_close(listener.twin);
    TRY(status);
    TRY(print_totals(session, "with the route clear", listener.clear, error));
    return print_totals(session, "with the route blocked", listener.blocked, error);
}

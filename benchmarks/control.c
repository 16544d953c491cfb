/* A controller's cycle, and the whole control cycle. */
#include "driving.h"

#include <stdlib.h>
#include <wend/kit/geometry.h>

/* A plugin's functions have no room for a context of ours. */
static struct {
    wend_controller functions;
    struct stopwatch stopwatch;
} timed;

static wend_status control_timed(void *self, const wend_control_request *request,
                                 wend_twist *command, wend_error *error)
{
    double began = thread_time();
    wend_status status = timed.functions.control(self, request, command, error);
    stopwatch_lap(&timed.stopwatch, began);
    return status;
}

static wend_status time_controller(struct session *session, wend_stack *stack, double *median,
                                   wend_error *error)
{
    wend_controller *functions = &stack->components[WEND_KIND_CONTROLLER].items->plugin.controller;
    timed.functions = *functions;
    timed.stopwatch = (struct stopwatch){0};
    functions->control = control_timed;
    wend_status status = cross_large_map(session, stack, NULL, error);
    if (status == WEND_OK)
        status = stopwatch_read(&timed.stopwatch, 0.5, median, error);
    free(timed.stopwatch.laps);
    return status;
}

wend_status measure_mppi(struct session *session, wend_error *error)
{
    static const char *const STACKS[] = {"differential", "holonomic", "ackermann"};
    static const char *const SETTINGS[] = {"controller={plugin: mppi, rollouts: 2000, steps: 56}",
                                           NULL};
    const char *map = NULL;
    TRY(make_cluttered_map(session, large_side(session), &map, error));
    for (size_t i = 0; i < WEND_COUNT(STACKS); i++) {
        wend_stack *stack = NULL;
        double median = 0;
        wend_status status = open_stack_on(STACKS[i], SETTINGS, map, &stack, error);
        if (status == WEND_OK)
            status = time_controller(session, stack, &median, error);
        wend_stack_close(stack);
        TRY(status);
        char work[80];
        snprintf(work, sizeof work, "`mppi`, 2000 rollouts of 56 steps, %s", STACKS[i]);
        print_time(session, work, median, 0.03);
    }
    return WEND_OK;
}

static wend_status drive_lane(struct session *session, wend_stack *stack, uint64_t seed,
                              double *cycle_p99_s, wend_error *error)
{
    wend_goal goal = wend_stack_goal(stack, (wend_pose){2.5, 13}, WEND_GOAL_ANY_HEADING);
    struct trial_query query = {{2.5, 1, WEND_PI / 2}, &goal, 1, .time_limit = 100};
    TRY(make_lane_of_posts(session, seed, &query.world, error));
    TRY(stack_forget(stack, error));
    struct trial trial = trial_new("", "", 0);
    trial_drive(&trial, stack, &query);
    trial_free(&trial);
    *cycle_p99_s = trial.cycle_p99_s;
    *error = trial.error;
    return trial.status;
}

wend_status measure_cycle(struct session *session, wend_error *error)
{
    const char *map = NULL;
    wend_stack *stack = NULL;
    TRY(make_lane_of_posts(session, 0, &map, error));
    wend_status status = open_stack_on("jackal", NULL, map, &stack, error);
    double worst = 0;
    for (uint64_t seed = 1; seed <= (session->is_quick ? 1 : 10) && status == WEND_OK; seed++) {
        double cycle_p99_s = 0;
        status = drive_lane(session, stack, seed, &cycle_p99_s, error);
        worst = wend_max(worst, cycle_p99_s);
    }
    wend_stack_close(stack);
    TRY(status);
    print_time(session, "`cycle_p99_s` of `jackal` among unmapped posts", worst, NAN);
    return WEND_OK;
}

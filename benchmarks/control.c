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

static const struct mppi_drive {
    const char *work, *stack, *instructions;
    double seconds, target;
} MPPI_DRIVES[] = {
    {"One `mppi` cycle, 2000 rollouts of 56 steps, for a car", "ackermann", "best", 30, 0.03},
    {"The same, holonomic", "holonomic", "best", 30, 0.03},
    {"The same, differential", "differential", "best", 30, 0.03},
    {"The same, differential and portable", "differential", "portable", 10, NAN},
    {"The same, differential and scalar", "differential", "scalar", 3, NAN},
};

static wend_status time_mppi(struct session *session, const struct mppi_drive *drive,
                             const char *map, wend_stack **stack, wend_error *error)
{
    char controller[100];
    snprintf(controller, sizeof controller,
             "controller={plugin: mppi, rollouts: 2000, steps: 56, instructions: %s}",
             drive->instructions);
    TRY(open_stack_on(drive->stack, (const char *[]){controller, NULL}, map, stack, error));
    wend_controller *functions =
        &(*stack)->components[WEND_KIND_CONTROLLER].items->plugin.controller;
    timed.functions = *functions;
    functions->control = control_timed;
    double median = 0;
    TRY(cross_large_map(session, *stack, NULL, drive->seconds, error));
    TRY(stopwatch_read(&timed.stopwatch, 0.5, &median, error));
    print_time(session, drive->work, median, drive->target);
    return WEND_OK;
}

wend_status measure_mppi(struct session *session, wend_error *error)
{
    const char *map = NULL;
    wend_status status = make_cluttered_map(session, large_side(session), &map, error);
    for (size_t i = 0; i < WEND_COUNT(MPPI_DRIVES) && status == WEND_OK; i++) {
        wend_stack *stack = NULL;
        timed.stopwatch = (struct stopwatch){0};
        status = time_mppi(session, &MPPI_DRIVES[i], map, &stack, error);
        free(timed.stopwatch.laps);
        wend_stack_close(stack);
    }
    return status;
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

/* Work that is done in every control cycle is timed inside real drives, in lockstep. */
#include "driving.h"

#include "bench/statistics.h"

#include <stdlib.h>
#include <wend/kit/geometry.h>

void stopwatch_lap(struct stopwatch *stopwatch, double began)
{
    double seconds = thread_time() - began;
    if (WEND_RESERVE(stopwatch->laps, stopwatch->capacity, stopwatch->count + 1))
        stopwatch->laps[stopwatch->count++] = seconds;
    else
        stopwatch->is_out_of_memory = true;
}

wend_status stopwatch_read(struct stopwatch *stopwatch, double share, double *seconds,
                           wend_error *error)
{
    if (stopwatch->is_out_of_memory)
        return wend_out_of_memory(error);
    if (stopwatch->count == 0)
        return wend_fail(error, WEND_INVALID, "the work that was to be timed was never done");
    *seconds = quantile(stopwatch->laps, stopwatch->count, share);
    return WEND_OK;
}

wend_status cross_large_map(const struct session *session, wend_stack *stack, const char *world,
                            double seconds, wend_error *error)
{
    double far = large_side(session) * CELL_M - 2;
    wend_goal goal = wend_stack_goal(stack, (wend_pose){far, far}, WEND_GOAL_ANY_HEADING);
    struct trial_query query = {{2, 2, WEND_PI / 4},
                                &goal,
                                1,
                                .world = world,
                                .time_limit = session->is_quick ? 3 : seconds};
    struct trial trial = trial_new("", "", 0);
    trial_drive(&trial, stack, &query);
    *error = trial.error;
    wend_status status = trial.status == WEND_TIMEOUT ? WEND_OK : trial.status;
    /* A robot that stands still has less to do. */
    if (status == WEND_OK && trial_length(&trial) < query.time_limit * stack->robot.max_speed / 3)
        status = wend_fail(error, WEND_STUCK, "the robot drove only %.1f m", trial_length(&trial));
    trial_free(&trial);
    return status;
}

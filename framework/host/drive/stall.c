#include "host/drive/stall.h"

#include <wend/kit/dynamics.h>

/* On top of the expected time, so that a short route is not overdue at its first hitch. */
static const double GRACE_S = 10;

/* Getting this much nearer shows that turning was not circling. */
static const double PROGRESS_M = 0.5;

void stall_watch_expect(struct stall_watch *watch, const struct navigator_settings *settings,
                        double time_left_before, double time_left, double length_left)
{
    /* Only the difference counts, so that swapping routes for ever cannot buy time. */
    if (watch->has_route)
        watch->time_allowed += settings->overrun_factor * (time_left - time_left_before);
    else
        watch->time_allowed = settings->overrun_factor * time_left + GRACE_S;
    watch->length_left = wend_max(watch->length_left, length_left);
    watch->has_route = true;
}

wend_status stall_watch_update(struct stall_watch *watch, const struct navigator_settings *settings,
                               wend_twist velocity, double reach, double length_left,
                               wend_error *error)
{
    double period = 1 / settings->control_rate;
    bool is_slow =
        wend_twist_speed(velocity) + reach * fabs(velocity.turn_rate) < settings->stall_speed;
    watch->slow_time = is_slow ? watch->slow_time + period : 0;
    watch->time_allowed -= period;
    watch->turned += velocity.turn_rate * period;
    if (length_left < watch->length_left - PROGRESS_M) {
        watch->length_left = length_left;
        watch->turned = 0;
    }

    if (watch->slow_time > settings->stall_time)
        return wend_fail(error, WEND_STUCK, "the robot has hardly moved for %g s",
                         settings->stall_time);
    if (fabs(watch->turned) > settings->circling_turn)
        return wend_fail(error, WEND_STUCK, "the robot is going in circles");
    if (watch->time_allowed < 0)
        return wend_fail(error, WEND_STUCK, "the route has taken over %g times as long as expected",
                         settings->overrun_factor);
    return WEND_OK;
}

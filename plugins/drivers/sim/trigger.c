#include "trigger.h"

#include <wend/kit/polygon.h>

static void enter(struct trigger *trigger, int32_t state, double now, wend_pose odometry)
{
    trigger->state = state;
    trigger->stamp = now;
    trigger->odometry = odometry;
}

wend_status trigger_queue(struct trigger *trigger, const wend_trigger_request *request, double now,
                          wend_pose odometry, wend_error *error)
{
    const wend_command *command = request->command;
    if (!command || !wend_twist_is_finite(command->twist) || !isfinite(command->steering) ||
        !isfinite(command->watchdog_s) || !wend_pose_is_finite(request->odometry))
        return wend_fail(error, WEND_INVALID, "a trigger needs a finite pose and command");
    if (!(request->position_tolerance >= 0 && request->heading_tolerance >= 0 &&
          request->timeout_s > 0 && isfinite(request->timeout_s)))
        return wend_fail(error, WEND_INVALID,
                         "a trigger needs tolerances of 0 or more, and a finite timeout above 0");
    trigger->request = *request;
    trigger->request.command = NULL;
    trigger->command = *command;
    enter(trigger, WEND_TRIGGER_WAITING, now, odometry);
    return WEND_OK;
}

void trigger_cancel(struct trigger *trigger, double now, wend_pose odometry)
{
    if (trigger->state == WEND_TRIGGER_WAITING)
        enter(trigger, WEND_TRIGGER_CANCELLED, now, odometry);
}

/* The whole step counts, so that a tolerance finer than a step is not jumped over. */
static bool is_reached(const wend_trigger_request *request, wend_pose from, wend_pose to)
{
    wend_pose wanted = request->odometry;
    double turn = wend_wrap(to.yaw - from.yaw);
    return wend_segment_distance(wend_position(from), wend_position(to), wend_position(wanted)) <=
               request->position_tolerance &&
           fabs(wend_wrap(wanted.yaw - from.yaw - turn / 2)) <=
               request->heading_tolerance + fabs(turn) / 2;
}

void trigger_step(struct trigger *trigger, struct chassis *chassis, double now, wend_pose from,
                  wend_pose to)
{
    const wend_command *command = &trigger->command;
    if (trigger->state != WEND_TRIGGER_WAITING)
        return;
    if (now > chassis_last_order(chassis)->expires) {
        enter(trigger, WEND_TRIGGER_CANCELLED, now, to);
    } else if (is_reached(&trigger->request, from, to)) {
        chassis_override(chassis, (struct order){now, now + command->watchdog_s, command->twist,
                                                 command->steering});
        enter(trigger, WEND_TRIGGER_FIRED, now, to);
    } else if (now - trigger->stamp >= trigger->request.timeout_s) {
        chassis_override(chassis, (struct order){.due = now, .steering = chassis->steering});
        enter(trigger, WEND_TRIGGER_TIMED_OUT, now, to);
    }
}

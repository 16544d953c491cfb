#include <stdlib.h>
#include <wend/kit/dynamics.h>
#include <wend/kit/manoeuvre.h>
#include <wend/kit/memory.h>

/* It ends this far before the first contact, and is not worth making for less than that. */
static const double SHORTFALL_M = 0.03;

/* A robot that is held fast is given this much longer than it should need. */
static const double GRACE_S = 3;

wend_status wend_manoeuvre_create(const wend_setup *setup, void **self, wend_error *error)
{
    wend_manoeuvre *manoeuvre = calloc(1, sizeof *manoeuvre);
    if (!manoeuvre)
        return wend_out_of_memory(error);
    manoeuvre->robot = setup->robot;
    manoeuvre->settings = setup->settings;
    wend_body_init(&manoeuvre->body, setup->robot);
    *self = manoeuvre;
    return WEND_OK;
}

wend_status wend_manoeuvre_choose(wend_manoeuvre *manoeuvre, const wend_recovery_request *request,
                                  const wend_twist *velocities, size_t count, double seconds,
                                  wend_error *error)
{
    wend_collider collider = {request->world, &manoeuvre->body, 0};
    manoeuvre->time_left = 0;
    for (size_t i = 0; i < count; i++) {
        wend_motion motion = wend_motion_of(velocities[i], seconds);
        double fraction = wend_free_fraction(&collider, wend_frame_of(request->pose), motion);
        if (fraction < 1)
            fraction -= SHORTFALL_M / wend_travel(&manoeuvre->body, motion);
        if (fraction * seconds > manoeuvre->time_left) {
            manoeuvre->time_left = fraction * seconds;
            manoeuvre->velocity = velocities[i];
        }
    }
    manoeuvre->deadline = request->elapsed + 2 * manoeuvre->time_left + GRACE_S;
    return manoeuvre->time_left > 0
               ? WEND_OK
               : wend_fail(error, WEND_NO_SAFE_COMMAND, "there is no room to move");
}

/* The share of the full pace at which the robot is moving. */
static double pace_of(wend_twist velocity, wend_twist full)
{
    return (velocity.speed * full.speed + velocity.lateral_speed * full.lateral_speed +
            velocity.turn_rate * full.turn_rate) /
           (full.speed * full.speed + full.lateral_speed * full.lateral_speed +
            full.turn_rate * full.turn_rate);
}

void wend_manoeuvre_step(wend_manoeuvre *manoeuvre, const wend_recovery_request *request,
                         wend_recovery_action *action)
{
    const wend_robot *robot = manoeuvre->robot;
    wend_twist full = manoeuvre->velocity;
    manoeuvre->time_left -= pace_of(request->velocity, full) * request->period;
    if (manoeuvre->time_left <= request->period / 10 || request->elapsed > manoeuvre->deadline) {
        action->flags |= WEND_RECOVERY_DONE;
        return;
    }
    double braking = wend_min(robot->max_decel / wend_twist_speed(full),
                              robot->max_turn_accel / fabs(full.turn_rate));
    double pace = wend_stopping_speed(manoeuvre->time_left, braking, request->period);
    action->command = wend_twist_scaled(full, wend_min(pace, 1));
}

#include "chassis.h"

#include <wend/kit/dynamics.h>

static void take_next(struct chassis *chassis)
{
    chassis->current = chassis->in_flight[chassis->arrived++ % COMMANDS_IN_FLIGHT];
}

void chassis_send(struct chassis *chassis, struct order order)
{
    if (chassis->sent - chassis->arrived == COMMANDS_IN_FLIGHT)
        take_next(chassis);
    chassis->in_flight[chassis->sent++ % COMMANDS_IN_FLIGHT] = order;
}

void chassis_override(struct chassis *chassis, struct order order)
{
    chassis->arrived = chassis->sent;
    chassis_send(chassis, order);
    take_next(chassis);
}

/* A car is told a speed and a steering angle, and its turn rate follows from those. */
static wend_twist step_car(struct chassis *chassis, double speed, double steering, double seconds)
{
    const wend_robot *robot = chassis->robot;
    speed = wend_limit_twist(robot, (wend_twist){.speed = speed}, INFINITY).speed;
    speed = wend_ramp_twist(robot, (wend_twist){.speed = chassis->velocity.speed},
                            (wend_twist){.speed = speed}, seconds)
                .speed;

    double lock = atan(robot->wheelbase / robot->min_turning_radius);
    double swing = robot->max_steering_rate * seconds;
    chassis->steering = wend_clamp(wend_clamp(steering, -lock, lock), chassis->steering - swing,
                                   chassis->steering + swing);
    double turn_rate = speed * tan(chassis->steering) / robot->wheelbase;
    double change = robot->max_turn_accel * seconds, before = chassis->velocity.turn_rate;
    double most = wend_min(robot->max_turn_rate, fabs(speed) / robot->min_turning_radius);
    turn_rate = wend_clamp(wend_clamp(turn_rate, before - change, before + change), -most, most);
    return (wend_twist){.speed = speed, .turn_rate = turn_rate};
}

wend_motion chassis_step(struct chassis *chassis, double now, double seconds, bool must_brake)
{
    const double rounding = 1e-9;
    while (chassis->arrived < chassis->sent &&
           chassis->in_flight[chassis->arrived % COMMANDS_IN_FLIGHT].due <= now + rounding)
        take_next(chassis);
    if (must_brake || now > chassis->current.expires)
        chassis->current.twist = (wend_twist){0};

    const wend_robot *robot = chassis->robot;
    wend_twist before = chassis->velocity, wanted = chassis->current.twist;
    wend_twist after =
        robot->drive == WEND_ACKERMANN
            ? step_car(chassis, wanted.speed, chassis->current.steering, seconds)
            : wend_ramp_twist(robot, before, wend_limit_twist(robot, wanted, INFINITY), seconds);
    chassis->velocity = after;
    return wend_ramp_motion(before, after, seconds);
}

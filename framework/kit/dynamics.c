#include <wend/kit/dynamics.h>

static double tightest_turn(const wend_robot *robot, double speed, double turn_rate)
{
    if (robot->drive != WEND_ACKERMANN)
        return turn_rate;
    double most = fabs(speed) / robot->min_turning_radius;
    return wend_clamp(turn_rate, -most, most);
}

/* The share of `amount` that fits under `limit`. */
static double share_within(double amount, double limit)
{
    return amount > limit ? limit / amount : 1;
}

wend_twist wend_limit_twist(const wend_robot *robot, wend_twist twist, double speed_limit)
{
    if (robot->drive != WEND_HOLONOMIC)
        twist.lateral_speed = 0;
    if (!robot->reverse)
        twist.speed = wend_max(twist.speed, 0);
    twist.turn_rate = tightest_turn(robot, twist.speed, twist.turn_rate);

    double speed = wend_twist_speed(twist), turn_rate = fabs(twist.turn_rate);
    double share = wend_min(share_within(speed, wend_min(robot->max_speed, speed_limit)),
                            share_within(turn_rate, robot->max_turn_rate));
    share = wend_min(share, share_within(-twist.speed, robot->max_reverse_speed));
    /* A holonomic robot can spin without bending its way. */
    if (robot->drive != WEND_HOLONOMIC)
        share = wend_min(share, sqrt(share_within(speed * turn_rate, robot->max_lateral_accel)));
    return wend_twist_scaled(twist, share);
}

wend_twist wend_ramp_twist(const wend_robot *robot, wend_twist from, wend_twist to, double seconds)
{
    wend_twist change = {to.speed - from.speed, to.lateral_speed - from.lateral_speed,
                         to.turn_rate - from.turn_rate};
    bool brakes = change.speed * from.speed + change.lateral_speed * from.lateral_speed < 0;
    double share = share_within(wend_twist_speed(change),
                                (brakes ? robot->max_decel : robot->max_accel) * seconds);
    double turn_share = share_within(fabs(change.turn_rate), robot->max_turn_accel * seconds);
    /* Coming to rest, both fall together so that the robot keeps to its arc. */
    if (to.speed == 0 && to.lateral_speed == 0 && to.turn_rate == 0)
        share = turn_share = wend_min(share, turn_share);

    wend_twist next = {from.speed + share * change.speed,
                       from.lateral_speed + share * change.lateral_speed,
                       from.turn_rate + turn_share * change.turn_rate};
    if (robot->drive == WEND_HOLONOMIC || to.speed == 0) {
        next.turn_rate = tightest_turn(robot, next.speed, next.turn_rate);
        return next;
    }
    /* Others take up the curvature that is asked for, at whatever speed they have reached. */
    double wanted = to.turn_rate * next.speed / to.speed, most = robot->max_turn_accel * seconds;
    if (robot->drive == WEND_ACKERMANN ||
        (next.speed * to.speed > 0 && fabs(next.speed) < fabs(to.speed)))
        next.turn_rate = wend_clamp(wanted, from.turn_rate - most, from.turn_rate + most);
    next.turn_rate = wend_clamp(tightest_turn(robot, next.speed, next.turn_rate),
                                -robot->max_turn_rate, robot->max_turn_rate);
    return next;
}

wend_motion wend_stopping_motion(const wend_robot *robot, wend_twist twist, double seconds)
{
    double braking = wend_max(wend_twist_speed(twist) / robot->max_decel,
                              fabs(twist.turn_rate) / robot->max_turn_accel);
    return wend_motion_of(twist, seconds + braking / 2);
}

double wend_turn_rate_for(const wend_robot *robot, double turn, double braking, double period)
{
    if (turn == 0)
        return 0;
    double rate = wend_stopping_speed(fabs(turn), braking * robot->max_turn_accel, 1.5 * period);
    return copysign(wend_min(rate, robot->max_turn_rate), turn);
}

/* Dividing by a jump of zero gives infinity, which is no limit. */
double wend_speed_at_jump(const wend_robot *robot, double from, double to, double share)
{
    double speed = sqrt(share * robot->max_turn_accel * WEND_BLEND_M / fabs(to - from));
    if (robot->drive != WEND_ACKERMANN)
        return speed;
    double steering = fabs(atan(to * robot->wheelbase) - atan(from * robot->wheelbase));
    return wend_min(speed,
                    robot->max_steering_rate * WEND_BLEND_M * robot->min_turning_radius / steering);
}

/* What a robot's limits allow its velocity to do. */
#ifndef WEND_KIT_DYNAMICS_H
#define WEND_KIT_DYNAMICS_H

#include <wend/kit/motion.h>
#include <wend/robot.h>

/* Over the ground, so never negative. */
static inline double wend_twist_speed(wend_twist twist)
{
    return wend_norm(twist.speed, twist.lateral_speed);
}

static inline wend_twist wend_twist_scaled(wend_twist twist, double factor)
{
    return (wend_twist){twist.speed * factor, twist.lateral_speed * factor,
                        twist.turn_rate * factor};
}

/* Drops what the drive cannot do, then slows down along the same arc until speed, turn rate and
 * cornering are within the robot's limits and `speed_limit`. */
wend_twist wend_limit_twist(const wend_robot *robot, wend_twist twist, double speed_limit);

/* As far from one velocity towards another as the accelerations allow in a time. */
wend_twist wend_ramp_twist(const wend_robot *robot, wend_twist from, wend_twist to, double seconds);

/* What the robot covers while its velocity changes evenly from one to another, in a short time. */
static inline wend_motion wend_ramp_motion(wend_twist from, wend_twist to, double seconds)
{
    wend_twist sum = {from.speed + to.speed, from.lateral_speed + to.lateral_speed,
                      from.turn_rate + to.turn_rate};
    return wend_motion_of(sum, seconds / 2);
}

/* All that the robot covers if it keeps a velocity for a time, and then brakes along its arc. */
wend_motion wend_stopping_motion(const wend_robot *robot, wend_twist twist, double seconds);

/* The highest speed from which it stops within a distance, if braking starts after a delay. */
static inline double wend_stopping_speed(double distance, double decel, double delay)
{
    double lag = decel * delay;
    return sqrt(lag * lag + 2 * decel * wend_max(distance, 0)) - lag;
}

/* The rate at which to turn on the spot so as to rest after `turn`, with a share of the robot's
 * braking and a command every `period`. */
double wend_turn_rate_for(const wend_robot *robot, double turn, double braking, double period);

/* Where the curvature jumps, the turn rate gets this much path to follow in, and a car's steering
 * as much for each metre of its turning radius. */
#define WEND_BLEND_M 0.25

/* The highest speed at such a jump between two curvatures, with a share of the robot's turning
 * acceleration. Infinite if they are equal. */
double wend_speed_at_jump(const wend_robot *robot, double from, double to, double share);

#endif

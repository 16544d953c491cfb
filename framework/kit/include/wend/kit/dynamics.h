/* What a robot's limits allow its velocity to do. */
#ifndef WEND_KIT_DYNAMICS_H
#define WEND_KIT_DYNAMICS_H

#include <wend/kit/motion.h>
#include <wend/robot.h>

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

/* All that the robot covers if it keeps a velocity for a time, and then brakes along its arc. */
wend_motion wend_stopping_motion(const wend_robot *robot, wend_twist twist, double seconds);

/* The highest speed from which it stops within a distance, if braking starts after a delay. */
static inline double wend_stopping_speed(double distance, double decel, double delay)
{
    double lag = decel * delay;
    return sqrt(lag * lag + 2 * decel * wend_max(distance, 0)) - lag;
}

#endif

/* Motions, the pieces that paths are made of, and what they cost. */
#ifndef WEND_KIT_MOTION_H
#define WEND_KIT_MOTION_H

#include <wend/kit/geometry.h>
#include <wend/robot.h>
#include <wend/trajectory.h>

/* Metres and radians, covered at a steady velocity in the robot's frame: a line, an arc, a strafe
 * or a turn on the spot. One that `glides` keeps its direction in the world instead, so the robot
 * spins along a straight line. */
typedef struct wend_motion {
    double forward, sideways, turn;
    bool glides;
} wend_motion;

/* Whether the robot's heading is independent of the way it moves. */
static inline bool wend_can_glide(const wend_robot *robot)
{
    return robot->drive == WEND_HOLONOMIC && robot->reverse;
}

/* Of the way that the base goes. */
static inline double wend_motion_length(wend_motion motion)
{
    return motion.sideways == 0 ? fabs(motion.forward) : wend_norm(motion.forward, motion.sideways);
}

/* 1 forward, -1 in reverse, 0 for a motion that is neither. */
static inline int wend_motion_gear(wend_motion motion)
{
    return motion.glides ? 0 : wend_sign(motion.forward);
}

/* The first part of a motion. */
static inline wend_motion wend_motion_scaled(wend_motion motion, double factor)
{
    return (wend_motion){motion.forward * factor, motion.sideways * factor, motion.turn * factor,
                         motion.glides};
}

/* The glide that goes the same way in the world, for a robot that has turned by an angle since. */
static inline wend_motion wend_glide_after_turn(wend_motion glide, double angle)
{
    wend_point way = wend_into(wend_frame_of((wend_pose){.yaw = angle}),
                               (wend_point){glide.forward, glide.sideways});
    return (wend_motion){way.x, way.y, glide.turn, true};
}

/* Of a velocity that is kept for a time. */
static inline wend_motion wend_motion_of(wend_twist twist, double seconds)
{
    return (wend_motion){twist.speed * seconds, twist.lateral_speed * seconds,
                         twist.turn_rate * seconds, false};
}

/* The motion that leads back. */
wend_motion wend_motion_reversed(wend_motion motion);

/* The glide from one pose to another, which is how a trajectory gets from state to state. */
wend_motion wend_glide_between(wend_pose from, wend_pose to);

/* The steady motion from one pose to another. */
wend_motion wend_arc_between(wend_pose from, wend_pose to);

wend_frame wend_frame_after(wend_frame from, wend_motion motion);
wend_pose wend_pose_after(wend_pose from, wend_motion motion);

/* Extends a trajectory from its last state, in steps that the ABI allows. False without memory. */
bool wend_append_motion(wend_trajectory *trajectory, wend_motion motion);

/* Cost is in metres of straight, forward driving. */
typedef struct wend_motion_costs {
    double reverse; /* factor on length, at least 1 */
    double lateral; /* likewise */
    double turn;    /* for each radian turned while moving */
    double pivot;   /* for each radian turned on the spot */
    double cusp;    /* for each change between forward and reverse */
} wend_motion_costs;

#define WEND_LENGTH_ONLY ((wend_motion_costs){.reverse = 1, .lateral = 1})

double wend_motion_cost(const wend_motion_costs *costs, wend_motion motion);

static inline double wend_cusp_cost(const wend_motion_costs *costs, int gear, int next_gear)
{
    return gear * next_gear < 0 ? costs->cusp : 0;
}

/* The length of a motion, times `weight`, times the mean soft cost under the base on the way. */
double wend_soft_cost_along(const wend_world *world, wend_frame from, wend_motion motion,
                            double weight);

#endif

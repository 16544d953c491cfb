/* Steering: exact curves between two poses in empty space, for each kind of robot. */
#ifndef WEND_KIT_STEERING_H
#define WEND_KIT_STEERING_H

#include <wend/kit/motion.h>
#include <wend/robot.h>

enum { WEND_MAX_CURVE_MOTIONS = 5, WEND_MAX_SHORTLIST = 4 };

typedef struct wend_curve {
    wend_motion motions[WEND_MAX_CURVE_MOTIONS];
    uint32_t count;
    double cost;
} wend_curve;

typedef enum wend_steering_kind {
    WEND_STEER_STRAIGHT,        /* a glide, or the same with the turn taken at either end */
    WEND_STEER_TURN_DRIVE_TURN, /* turns on the spot round a straight line */
    WEND_STEER_DUBINS,          /* arcs and lines, forward only */
    WEND_STEER_REEDS_SHEPP      /* arcs and lines, in both directions */
} wend_steering_kind;

typedef struct wend_steering {
    wend_steering_kind kind;
    double radius; /* of the arcs */
    bool reverse;  /* whether turn-drive-turn may drive backward */
    wend_motion_costs costs;
} wend_steering;

/* The steering that suits a robot, with length as cost. Turns count by the distance that the robot
 * could have driven in the time, except for cars. */
wend_steering wend_steering_for(const wend_robot *robot);

typedef struct wend_steer_query {
    wend_pose from, to;
    bool any_heading;            /* on arrival */
    int gear_before, gear_after; /* of the motions round the curve, so that cusps are paid for */
} wend_steer_query;

/* The cheapest curves, cheapest first. */
typedef struct wend_shortlist {
    wend_curve curves[WEND_MAX_SHORTLIST];
    uint32_t count;
} wend_shortlist;

/* Finds up to `wanted` curves that cost less than `bound`. With no bound there is at least one. */
void wend_steer_shortlist(const wend_steering *steering, const wend_steer_query *query,
                          uint32_t wanted, double bound, wend_shortlist *shortlist);

/* The cheapest curve. */
wend_curve wend_steer(const wend_steering *steering, wend_pose from, wend_pose to);

/* Turning through an angle on an arc wastes (angle - sin(angle)) radii against the straight way.
 * This is close to that, from the angle's cosine. */
static inline double wend_turning_detour(double radius, double cosine)
{
    return 0.75 * (1 - cosine) * (1 - cosine) * radius;
}

/* Extends a trajectory from its last state. False without memory. */
bool wend_append_curve(wend_trajectory *trajectory, const wend_curve *curve);

#endif

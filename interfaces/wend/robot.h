/* The robot, described once. Plugins derive their primitives, circles and windows from it. */
#ifndef WEND_ROBOT_H
#define WEND_ROBOT_H

#include <wend/base.h>

enum { WEND_DIFFERENTIAL = 0, WEND_HOLONOMIC = 1, WEND_ACKERMANN = 2 };

/* A set of drive types is the bitwise or of these. */
#define WEND_DRIVE_BIT(drive) (1U << (drive))
#define WEND_ANY_DRIVE 7U

enum { WEND_MAX_FOOTPRINT_CORNERS = 64 };

/* A pose places the robot's base: the middle of the driven axle, or of a car's rear axle.
 * The host fills in every limit, so each is positive. One that does not bind is infinite. */
typedef struct wend_robot {
    uint32_t size;
    int32_t drive;

    /* The body in the robot's frame: a simple polygon, or with no corners a disc. */
    wend_polygon footprint;
    wend_point centre; /* of the disc */
    double radius;

    wend_bool reverse; /* whether it may move backward */
    double max_speed;
    double max_reverse_speed;
    double max_turn_rate;
    double max_accel;
    double max_decel;
    double max_turn_accel;
    double max_lateral_accel; /* in a bend */

    /* Cars. Zero for other robots. */
    double min_turning_radius;
    double wheelbase;
    double max_steering_rate;

    /* Terrain. */
    double height;      /* the headroom it needs */
    double base_height; /* of the body's frame above the ground */
    double max_slope;
    double max_step;
} wend_robot;

#endif

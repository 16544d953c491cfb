/* The robot's footprint, in the forms that collision tests and planners want. */
#ifndef WEND_KIT_BODY_H
#define WEND_KIT_BODY_H

#include <wend/kit/polygon.h>
#include <wend/robot.h>

enum { WEND_MAX_BODY_DISCS = 8 };

typedef struct wend_disc {
    wend_point centre;
    double radius;
} wend_disc;

/* Plain data in the robot's frame, free to copy. */
typedef struct wend_body {
    /* The exact footprint: convex pieces, each grown by `rounding`. A disc is one corner. */
    wend_point corners[3 * WEND_MAX_FOOTPRINT_CORNERS];
    uint32_t piece_count, piece_size;
    double rounding;

    double reach;       /* from the base to the farthest point */
    double lever;       /* metres that the outline shifts, at most, for a radian of turn */
    double base_radius; /* of the largest disc round the base that the body holds; may be 0 */
    wend_disc core;     /* the largest disc that the body holds anywhere */

    /* Discs that together cover the body, and discs on the same centres that it holds. An inner
     * radius is negative if the centre lies outside. */
    wend_disc cover[WEND_MAX_BODY_DISCS];
    double inner_radius[WEND_MAX_BODY_DISCS];
    uint32_t disc_count;
} wend_body;

/* Needs a robot that the host has checked. The robot is not kept. */
void wend_body_init(wend_body *body, const wend_robot *robot);

static inline wend_polygon wend_body_piece(const wend_body *body, uint32_t index)
{
    return (wend_polygon){body->corners + (size_t)index * body->piece_size, body->piece_size};
}

/* From a point in the robot's frame to its outline: negative inside. */
double wend_footprint_distance(const wend_robot *robot, wend_point point);

/* Of the tightest arcs to plan: a car's turning radius. A robot that can turn on the spot gets the
 * tightest that it can drive at half speed, but none tighter than its core. */
static inline double wend_arc_radius(const wend_robot *robot, const wend_body *body)
{
    if (robot->drive == WEND_ACKERMANN)
        return robot->min_turning_radius;
    return wend_max(robot->max_speed / robot->max_turn_rate / 2, body->core.radius);
}

#endif

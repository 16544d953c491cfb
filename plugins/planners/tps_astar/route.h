/* A route is a run of motions with their speed limits and costs. One edge of the search is a route,
 * and so is the whole way to the goal. Speeds count along a piece's `extent`. */
#ifndef TPS_ASTAR_ROUTE_H
#define TPS_ASTAR_ROUTE_H

#include "model.h"

/* The robot's exact state. */
struct moment {
    wend_pose pose;
    wend_twist direction; /* the velocity at a speed of 1 */
    double speed, time;
    double extent; /* of the piece that led here */
};

struct piece {
    wend_pose from;
    wend_motion motion;
    double extent;          /* metres, or radians on the spot; 0 for a wait */
    wend_twist first, last; /* the directions at its ends */

    /* What robot and world allow. `corner` is for the joint with the piece before. */
    double limit, corner, accel, decel;
    double penalty;     /* seconds of cost on top of its duration */
    uint32_t waypoints; /* a bit for each that it passes */

    /* What the search chose. */
    double trim, most_exit, least_exit, wait;

    /* What follows from all that, once the route is timed. */
    double entry, peak, exit, begins, duration;
};

/* Starts out zero. */
struct route {
    struct moment start;
    struct piece *pieces;
    size_t count, capacity;
    wend_pose end;
    bool ran_out_of_memory; /* stays set */
};

void route_restart(struct route *route, struct moment start);

/* These return false without memory, and `route_add` also for a motion that may not be made. It
 * cuts the motion into pieces of at most `longest`, and wherever the speed zone changes. */
bool route_add(struct route *route, const struct model *model, wend_motion motion, double longest);
bool route_add_wait(struct route *route, double seconds);
bool route_add_part(struct route *route, const struct model *model, const struct route *other,
                    size_t first, size_t last);

static inline wend_pose route_pose(const struct route *route, size_t index)
{
    return index < route->count ? route->pieces[index].from : route->end;
}

/* These need a timed route. The cost leaves out rewards. */
struct moment route_end(const struct route *route);
double route_cost(const struct route *route);

uint32_t route_waypoints(const struct route *route);

/* The velocity at a speed of 1, after a fraction of the piece. */
wend_twist piece_direction(const struct piece *piece, double fraction);

#endif

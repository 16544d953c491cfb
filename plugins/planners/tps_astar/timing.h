/* Speeds and times along a route. Within a piece the robot speeds up, cruises and brakes. */
#ifndef TPS_ASTAR_TIMING_H
#define TPS_ASTAR_TIMING_H

#include "route.h"

/* Finds the fastest timing within the route's limits and trims. False if there is none. */
bool time_route(struct route *route);

/* Holds the pieces from `first` on to a share of their speed limits, once the robot has braked from
 * `speed`. A share of 0 drives at full speed and stops at the end. */
void trim_route(struct route *route, size_t first, double speed, double share);

/* Lifts a piece's trim, unless it ends at a goal that asks for a speed. */
void release_piece(struct piece *piece);

/* Sets `peak` and `duration` from the speeds at the piece's ends. */
void time_piece(struct piece *piece);

/* The fraction of a timed piece that is done, this long after it began. */
double piece_progress(const struct piece *piece, double seconds);

/* Writes a timed route as states. False without memory. */
bool write_route(const struct route *route, wend_trajectory *path);

#endif

/* Doors: exact curves between the start or the goal and places on the grid. */
#ifndef GRID_ASTAR_DOORS_H
#define GRID_ASTAR_DOORS_H

#include "graph.h"
#include "regions.h"

enum side { START, GOAL };
enum { MOST_DOORS = 64 };

#define ANY_REGION UINT32_MAX

struct door {
    struct place place;
    double yaw; /* in which the goal's curve leaves the place */
    wend_curve curve;
};

struct doors {
    enum side side;
    wend_pose pose;
    bool any_heading;
    struct door items[MOST_DOORS];
    uint32_t count;
};

/* Fills in the items, and returns whether there are any. Without headings that is one door, on the
 * nearest open cell of the region that a curve reaches. With headings the region plays no part. */
bool doors_find(struct doors *doors, const struct graph *graph, const struct regions *regions,
                uint32_t region);

/* The door on a place that has one. */
const struct door *door_at(const struct doors *doors, struct place place);

#endif

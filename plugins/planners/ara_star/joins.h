/* Exact curves between the lattice and a start or goal that lies off it, priced like primitives. */
#ifndef ARA_STAR_JOINS_H
#define ARA_STAR_JOINS_H

#include "lattice.h"

struct joins {
    const struct model *model;
    wend_collider collider;
    wend_steering steerings[2];
    uint32_t steering_count;
    double reach; /* from a start or goal to the sites that it is joined to */

    /* Set on a surface: what a curve's cost is multiplied by, and infinity if it is barred. */
    double (*ground_factor)(const struct joins *joins, const wend_steer_query *query,
                            const wend_curve *curve);
};

struct joins joins_for(const struct model *model, const struct lattice *lattice,
                       const wend_world *world);

/* No join between two poses costs less. */
double join_least_cost(const struct joins *joins, const wend_steer_query *query);

/* The cheapest free one of a few candidates. Its cost is infinite if there is none. */
wend_curve join_between(const struct joins *joins, const wend_steer_query *query);

/* Whether a motion is free of collisions and keeps the base on the map. */
bool is_passable(const wend_collider *collider, wend_frame from, wend_motion motion);

#endif

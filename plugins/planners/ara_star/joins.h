/* Exact curves between the lattice and a start or goal that lies off it, priced like primitives. */
#ifndef ARA_STAR_JOINS_H
#define ARA_STAR_JOINS_H

#include "graph.h"
#include "lattice.h"

/* An edge's label is the number of its primitive, or this. */
#define JOIN UINT32_MAX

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

/* Whether a start and a goal are near enough to be joined to each other. */
bool joins_span(const struct joins *joins, wend_pose start, wend_pose goal);

/* Adds an edge to the state `to`, at a cost that no join undercuts. False without memory. */
bool join_add_edge(const struct joins *joins, wend_steer_query ends, uint32_t to,
                   struct edges *edges);

/* Of the cheapest free one of a few candidates. Infinite if there is none. */
float join_cost(const struct joins *joins, wend_steer_query ends);

/* Extends a path by that one. False without memory. */
bool join_append(const struct joins *joins, wend_steer_query ends, wend_trajectory *path);

/* Whether a motion is free of collisions and keeps the base on the map. */
bool is_passable(const wend_collider *collider, wend_frame from, wend_motion motion);

#endif

/* A* over a lattice whose cells each hold one exact state, and whose edges are trajectories. */
#ifndef TPS_ASTAR_SEARCH_H
#define TPS_ASTAR_SEARCH_H

#include "heuristic.h"
#include "joins.h"
#include "tables.h"

#include <wend/kit/heap.h>
#include <wend/kit/table.h>

/* What depends on robot and world alone. */
struct tp_space {
    struct family *families;
    struct table *tables; /* one for each family */
    uint32_t count;
    double margin; /* that the tables were built for; 0 before they are */
    struct obstacles obstacles;
};

struct edge {
    enum { DRIVE, BRAKE, WAIT } kind;
    uint8_t family, trajectory, ticks;
    uint8_t level; /* of speed: 0 stops at the end, and `speed_levels` is untrimmed */
};

struct node {
    struct moment moment;
    double cost, estimate, distance;
    uint32_t parent, waypoints;
    struct edge edge;
    uint8_t waits, guide;
    bool is_closed, has_tried_to_finish;
};

/* Starts out zero, but for the first four fields. */
struct search {
    const struct model *model;
    const struct tp_space *space;
    struct heuristic *heuristic;
    struct joins *joins;

    const struct route *lead; /* the legs before this one, at whose end the search starts */
    int fineness;             /* how often the cells have been halved */
    double weight;            /* on the estimate */
    struct node *nodes;
    size_t count, capacity;
    wend_heap open;
    wend_table cells;
    uint32_t steps_since_finish;
    double promise;
    bool ran_out_of_memory;

    struct nearby nearby;
    struct route edge, traced;
    uint32_t *ancestors;
    size_t ancestor_capacity;
    uint64_t expansions, table_edges, swept_edges;
};

/* Whether the robot can brake to rest along its present arc. */
bool search_can_brake(struct search *search, struct moment moment);

/* These return WEND_NO_PATH when no node is left. Routes to the goal go to `joins`. */
wend_status search_begin(struct search *search, const struct route *lead, int fineness,
                         double weight);
wend_status search_step(struct search *search);

/* The cost plus the plain estimate of the node that was last taken; infinite once none is left. */
double search_promise(const struct search *search);

size_t search_memory(const struct search *search);
void search_free(struct search *search);

#endif

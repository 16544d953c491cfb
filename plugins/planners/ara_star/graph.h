/* All that the search knows of the map it walks. */
#ifndef ARA_STAR_GRAPH_H
#define ARA_STAR_GRAPH_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* States are numbered as they are met, with few gaps, since the search keeps them in an array. */
enum { START_STATE = 0, GOAL_STATE = 1, FIRST_OTHER_STATE = 2 };

struct edge {
    uint32_t to;
    uint32_t label; /* the graph's own name for the move */
    float cost;
    bool is_certain; /* otherwise it may be blocked or cost more, which `verify` will tell */
};

struct edges {
    struct edge *items;
    size_t count, capacity;
};

struct graph {
    void *self;

    /* Replaces `edges` by those that leave a state. False without memory. */
    bool (*list_edges)(void *self, uint32_t state, struct edges *edges);

    /* The true cost of an edge that was not certain, and infinity if it is blocked. */
    float (*verify)(void *self, uint32_t from, struct edge edge);

    /* The cost still to come, and infinity if there is no way. The bound rests on its being
     * consistent: zero at the goal, and falling along an edge by no more than that costs. */
    float (*estimate)(void *self, uint32_t state);
};

#endif

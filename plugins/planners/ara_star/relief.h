/* The graph of a lattice over a multi-level surface. Its functions are those of floor.h. */
#ifndef ARA_STAR_RELIEF_H
#define ARA_STAR_RELIEF_H

#include "floor.h"
#include "relief_hops.h"

/* Starts out zero. */
struct relief {
    struct floor_query query;
    struct joins joins;
    struct relief_hops hops;
    float turn_estimates[MAX_HEADINGS];

    /* A patch gets a block of states, one for each heading, when it is first met. */
    struct landing {
        uint32_t patch;
        bool is_joined_to_goal;
    } * landings;
    size_t landing_count, landing_capacity;
    uint32_t *first_states; /* for each patch; 0 until it is met */
    size_t first_state_capacity;
};

bool relief_begin(struct relief *relief, struct floor_query query, struct graph *graph);
wend_pose relief_pose(const struct relief *relief, uint32_t state);
bool relief_append(const struct relief *relief, uint32_t from, uint32_t to, uint32_t label,
                   wend_trajectory *path);
size_t relief_memory(const struct relief *relief);
void relief_free(struct relief *relief);

#endif

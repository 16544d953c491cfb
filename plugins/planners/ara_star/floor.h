/* The graph of a lattice over a flat world, from one start to one goal. */
#ifndef ARA_STAR_FLOOR_H
#define ARA_STAR_FLOOR_H

#include "graph.h"
#include "heuristic.h"
#include "joins.h"

struct floor_query {
    const wend_world *world;
    const wend_host *host;
    const struct model *model;
    const struct lattice *lattice;
    const struct hops *hops;
    wend_pose start, goal;
    bool any_heading;
    uint64_t memory_limit; /* 0 for none */
};

/* Starts out zero. */
struct floor {
    struct floor_query query;
    struct sites sites;
    struct joins joins;
    struct heuristic heuristic;
    wend_frame facings[MAX_HEADINGS];
    float turn_estimates[MAX_HEADINGS];

    /* A site gets a block of states, one for each heading, when it is first met. */
    struct block {
        int32_t x, y;
        bool is_joined_to_goal;
    } * blocks;
    size_t block_count, block_capacity;
    uint32_t *first_states; /* for each site; 0 until it is met */
    size_t first_state_capacity;
    uint32_t heading_bits;
};

/* The floor must not be moved while its graph is in use. False without memory, or if the tables
 * for its sites alone would be over the limit. */
bool floor_begin(struct floor *floor, struct floor_query query, struct graph *graph);

wend_pose floor_pose(const struct floor *floor, uint32_t state);

/* Extends a path along an edge that has proved free. False without memory. */
bool floor_append(const struct floor *floor, uint32_t from, uint32_t to, uint32_t label,
                  wend_trajectory *path);

size_t floor_memory(const struct floor *floor);
void floor_free(struct floor *floor);

#endif

/* The cost of the cheapest path of hops from each site to the goal. It is an A* from the goal
 * towards the start that goes only as far as it is asked, and is exact wherever it has settled. */
#ifndef ARA_STAR_HEURISTIC_H
#define ARA_STAR_HEURISTIC_H

#include "hops.h"
#include "queue.h"

/* Starts out zero. */
struct heuristic {
    const struct sites *sites;
    const struct hops *hops;
    const wend_host *host;
    wend_point focus;
    double least_per_metre;

    float *costs;
    size_t cost_capacity;
    struct queue open;

    /* Each hop's cost and its step through `costs`, side by side for the innermost loop. */
    struct stride {
        int32_t sites;
        float cost;
    } * strides;
    size_t stride_capacity;
    int32_t longest_hop; /* along either axis */
    float least_room;    /* that any hop needs at its end */

    uint64_t settled_count;
    wend_status status; /* once it is not WEND_OK, the costs mean nothing */
};

/* Forgets all sources. Takes the first five fields as they are set. False without memory. */
bool heuristic_restart(struct heuristic *heuristic);

/* A site from which the goal can be reached for `cost` at best. */
void heuristic_add_source(struct heuristic *heuristic, int32_t x, int32_t y, float cost);

/* Infinite if there is no way. */
float heuristic_at(struct heuristic *heuristic, int32_t x, int32_t y);

void heuristic_free(struct heuristic *heuristic);

#endif

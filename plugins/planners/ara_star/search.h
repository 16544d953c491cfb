/* ARA* (Likhachev, Gordon and Thrun, 2003) over any graph: rounds of weighted A* with a falling
 * epsilon, each of which repairs the last instead of starting again. */
#ifndef ARA_STAR_SEARCH_H
#define ARA_STAR_SEARCH_H

#include "graph.h"

#include <wend/kit/heap.h>

struct node {
    float cost;     /* from the start; infinite until it is reached */
    float estimate; /* negative until it is needed */
    uint32_t parent, label;
    float edge_cost;

    /* CLOSED is the states that this round has expanded. One whose cost fell since it was last
     * expanded is waiting: in INCONS if it is closed, and otherwise in OPEN. */
    uint16_t closed_in;
    bool is_waiting;
};

/* Starts out zero. */
struct search {
    struct graph graph;
    float epsilon;
    uint16_t round;
    uint64_t expansions;

    struct node *nodes;
    size_t node_count, node_capacity;
    wend_heap open;

    /* Edges that wait in OPEN unverified. Most never come up, which saves their collision tests. */
    struct offer *offers;
    size_t offer_count, offer_capacity;
    struct edges edges;
};

enum progress { SEARCH_GOES_ON, SEARCH_ROUND_DONE, SEARCH_EXHAUSTED, SEARCH_OUT_OF_MEMORY };

/* False without memory. */
bool search_begin(struct search *search, struct graph graph, double epsilon);

/* Takes at most `steps` entries from OPEN. Once a round is done, the parents of GOAL_STATE lead
 * back to the start along a path that costs at most epsilon times the optimum. */
enum progress search_advance(struct search *search, uint32_t steps);

/* After a round: the cost of its path, and a cost that no path can beat. */
double search_path_cost(const struct search *search);
double search_least_cost(const struct search *search);

/* Moves INCONS into OPEN, sorts it for a lower epsilon, empties CLOSED. False without memory. */
bool search_next_round(struct search *search, double epsilon);

size_t search_memory(const struct search *search);
void search_free(struct search *search);

#endif

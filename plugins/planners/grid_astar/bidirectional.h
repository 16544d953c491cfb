/* Bidirectional A*: the cheapest route between any door of the start and any door of the goal. */
#ifndef GRID_ASTAR_BIDIRECTIONAL_H
#define GRID_ASTAR_BIDIRECTIONAL_H

#include "doors.h"

#include <wend/kit/heap.h>

/* Starts out zero. */
struct bidirectional_search {
    const struct graph *graph;
    struct place ends[2];
    wend_heap open[2];

    /* What is known of each place, in pages that are handed out as the search gets there. */
    struct page *pages;
    uint32_t *page_numbers; /* from 1 */
    size_t page_count, page_capacity, number_count, number_capacity;

    struct place meeting;
    double best_cost;
    bool ran_out_of_memory;
};

wend_status bidirectional_find(struct bidirectional_search *search, const struct graph *graph,
                               const struct doors doors[2], struct limits limits,
                               struct route *route);

void bidirectional_draw(const struct bidirectional_search *search, const wend_host *host);
void bidirectional_free(struct bidirectional_search *search);

#endif

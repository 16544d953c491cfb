/* Jump-point search: the shortest route over the open floor, where every cell costs the same. */
#ifndef GRID_ASTAR_JUMP_H
#define GRID_ASTAR_JUMP_H

#include "floor.h"

#include <wend/kit/heap.h>
#include <wend/kit/table.h>

/* Starts out zero. */
struct jump_search {
    const struct floor *floor;
    struct place goal;
    struct jump_point *points;
    size_t count, capacity;
    wend_table by_cell;
    wend_heap open;
    double best_cost;
    bool ran_out_of_memory;
};

/* Both ends are open cells. */
wend_status jump_find(struct jump_search *search, const struct floor *floor, struct place start,
                      struct place goal, struct limits limits, struct route *route);

void jump_draw(const struct jump_search *search, const wend_grid *grid, const wend_host *host);
void jump_free(struct jump_search *search);

#endif

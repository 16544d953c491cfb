/* The connected parts of the open floor. Two cells have a route if they share a region. */
#ifndef GRID_ASTAR_REGIONS_H
#define GRID_ASTAR_REGIONS_H

#include "floor.h"

/* Starts out zero. */
struct regions {
    struct run *runs;     /* of open cells, row by row */
    uint32_t *row_starts; /* each row's first run, and one more for the end */
    size_t run_count, run_capacity, row_capacity;
    uint64_t revision; /* of the floor */
};

/* False without memory. */
bool regions_update(struct regions *regions, const struct floor *floor);

/* For an open cell. */
uint32_t region_of(const struct regions *regions, struct place place);

void regions_free(struct regions *regions);

#endif

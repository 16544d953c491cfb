/* Collision tables, which carry obstacles into TP-space. For each cell round the robot a table
 * holds how many ticks of each trajectory can be driven with an obstacle point in that cell. They
 * never overstate, and understate by what a cell, a tick and the points' spacing blur. */
#ifndef TPS_ASTAR_TABLES_H
#define TPS_ASTAR_TABLES_H

#include "generators.h"
#include "obstacles.h"

struct free_ticks {
    uint8_t of[MAX_TRAJECTORIES];
};

/* Starts out zero. */
struct table {
    struct free_ticks *cells;
    wend_point corner;
    double cell_size;
    int32_t width, height;
    double range; /* from the base, beyond which no obstacle matters */
};

/* How near an obstacle point may come to the footprint. */
static inline double table_margin(const wend_world *world)
{
    return world->padding + WEND_SKIN_M + world->grid.resolution / 2;
}

/* False without memory. */
bool table_build(struct table *table, const struct model *model, const struct family *family,
                 double margin);

struct free_ticks table_look_up(const struct table *table, const struct nearby *nearby);

#endif

/* The likelihood field: how far each place is from the nearest surface that a lidar can see. */
#ifndef MCL_FIELD_H
#define MCL_FIELD_H

#include <wend/kit/grid.h>

/* Distances are bytes, so that a building's field stays in the cache. The top level is "far". */
enum { FIELD_LEVELS = 256 };

/* Starts out zero. */
struct field {
    const wend_world *world;

    /* The map and a border round it, so that a wall at the map's edge has two sides. */
    wend_grid grid;
    double border_m;
    uint8_t *levels; /* few enough for an index of 32 bits */
    double level_m;

    size_t free_cells; /* of the world */
};

/* Distances are kept up to `reach_m`. False without memory. */
bool field_build(struct field *field, const wend_world *world, double reach_m);
void field_free(struct field *field);

/* At most the reach. Points are in the local frame. */
double field_distance(const struct field *field, wend_point point);

/* Whether a mapped obstacle lies within `length` of `from`, along a unit `direction`. */
bool field_blocks(const struct field *field, wend_point from, wend_point direction, double length);

#endif

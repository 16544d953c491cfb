/* Painting maps and shapes onto a cost plane. */
#ifndef WEND_KIT_PAINT_H
#define WEND_KIT_PAINT_H

#include <wend/kit/grid.h>
#include <wend/layer.h>

/* Raises a cell's cost. Lethal outranks unknown, which outranks every other cost. */
static inline void wend_raise_cost(uint8_t *cell, uint8_t cost)
{
    if (*cell != WEND_COST_LETHAL && (cost > *cell || cost == WEND_COST_LETHAL))
        *cell = cost;
}

/* Full is lethal, and lesser degrees are spread over the soft costs. */
static inline uint8_t wend_cost_of_occupancy(uint8_t occupancy)
{
    if (occupancy > WEND_OCCUPANCY_FULL)
        return WEND_COST_UNKNOWN;
    if (occupancy == WEND_OCCUPANCY_FULL)
        return WEND_COST_LETHAL;
    return (uint8_t)((uint16_t)(occupancy * WEND_COST_MAX_SOFT) / (WEND_OCCUPANCY_FULL - 1));
}

/* Marks a map's cells and shapes on a canvas with the same grid. */
wend_status wend_paint_map(wend_canvas *canvas, const wend_map *map, wend_error *error);

/* Makes lethal every cell in `area` that the shape touches. `cost` is the whole grid's plane. */
void wend_paint_shape(const wend_grid *grid, wend_rect area, const wend_shape *shape,
                      uint8_t *cost);

/* Shapes with their bounds filled in. The polygon's corners are not copied. */
wend_shape wend_polygon_shape(wend_polygon outline);
wend_shape wend_circle_shape(wend_point centre, double radius);

#endif

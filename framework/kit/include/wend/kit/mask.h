/* Bringing what users give in the map frame, masks and polygons, onto a world's grid. */
#ifndef WEND_KIT_MASK_H
#define WEND_KIT_MASK_H

#include <wend/host.h>
#include <wend/kit/grid.h>
#include <wend/kit/memory.h>

/* A map with an origin and a resolution of its own, laid over a grid. */
typedef struct wend_mask {
    const wend_map *map; /* NULL for none */
    wend_frame frame;    /* its local frame, in the grid's */
} wend_mask;

/* Reads a mask, which must be made of cells. `path` may be NULL for none. */
wend_status wend_mask_read(wend_mask *mask, const wend_host *host, const char *path,
                           wend_error *error);

/* Comes before the first value is asked for, and again when the grid changes. */
void wend_mask_lay_over(wend_mask *mask, const wend_grid *grid);

/* The mask's value at a place in the grid's frame. Unknown, and all beyond its edge, is 0. */
uint8_t wend_mask_value(const wend_mask *mask, wend_point point);

/* A polygon of the map frame as a shape in a grid's, with its corners in the arena. False without
 * memory. */
bool wend_local_shape(wend_arena *arena, const wend_grid *grid, wend_polygon polygon,
                      wend_shape *shape);

#endif

/* Which parts of a grid need work, kept in square tiles so that scattered changes stay cheap. */
#ifndef HOST_WORLD_TILES_H
#define HOST_WORLD_TILES_H

#include <wend/kit/grid.h>

enum { TILE_CELLS = 16 };

/* Starts out zero. After tiles_lay_out, nothing here allocates. */
struct tiles {
    wend_rect cells;  /* the whole grid */
    int32_t width;    /* in tiles */
    wend_rect bounds; /* in tiles, of those that are set */
    uint8_t *states;
    wend_rect *areas;
};

/* False without memory. */
bool tiles_lay_out(struct tiles *tiles, const wend_grid *grid);
void tiles_free(struct tiles *tiles);

/* Sets every tile that the cells touch. */
void tiles_set(struct tiles *tiles, wend_rect cells);

/* Sets every tile that has been set in `other`, which has the same grid. */
void tiles_include(struct tiles *tiles, const struct tiles *other);

/* By the coordinates of any cell in the tile. */
bool tiles_has(const struct tiles *tiles, int32_t x, int32_t y);

/* Joins the tiles that were set since the last call into rectangles of cells, and adds those to the
 * first `count` of `areas`. Returns the new count. */
size_t tiles_collect(struct tiles *tiles, size_t count);

void tiles_clear(struct tiles *tiles);

#endif

#include "host/world/tiles.h"

#include <stdlib.h>
#include <string.h>

enum { CLEAR, SET, COLLECTED };

static int32_t tiles_for(int32_t cells)
{
    return (cells + TILE_CELLS - 1) / TILE_CELLS;
}

static uint8_t *state_at(const struct tiles *tiles, int32_t x, int32_t y)
{
    return &tiles->states[(size_t)y * (size_t)tiles->width + (size_t)x];
}

bool tiles_lay_out(struct tiles *tiles, const wend_grid *grid)
{
    tiles_free(tiles);
    size_t count = (size_t)tiles_for(grid->width) * (size_t)tiles_for(grid->height);
    *tiles = (struct tiles){.cells = wend_grid_rect(grid),
                            .width = tiles_for(grid->width),
                            .states = calloc(count, sizeof *tiles->states),
                            .areas = calloc(count, sizeof *tiles->areas)};
    return tiles->states && tiles->areas;
}

void tiles_free(struct tiles *tiles)
{
    free(tiles->states);
    free(tiles->areas);
    *tiles = (struct tiles){0};
}

void tiles_set(struct tiles *tiles, wend_rect cells)
{
    cells = wend_rect_intersection(cells, tiles->cells);
    wend_rect area = {cells.x0 / TILE_CELLS, cells.y0 / TILE_CELLS, tiles_for(cells.x1),
                      tiles_for(cells.y1)};
    tiles->bounds = wend_rect_union(tiles->bounds, area);
    for (int32_t y = area.y0; y < area.y1; y++)
        for (int32_t x = area.x0; x < area.x1; x++)
            if (*state_at(tiles, x, y) == CLEAR)
                *state_at(tiles, x, y) = SET;
}

void tiles_include(struct tiles *tiles, const struct tiles *other)
{
    wend_rect bounds = other->bounds;
    tiles->bounds = wend_rect_union(tiles->bounds, bounds);
    for (int32_t y = bounds.y0; y < bounds.y1; y++) {
        uint8_t *to = state_at(tiles, 0, y);
        const uint8_t *from = state_at(other, 0, y);
        for (int32_t x = bounds.x0; x < bounds.x1; x++)
            to[x] = to[x] == CLEAR && from[x] != CLEAR ? SET : to[x];
    }
}

bool tiles_has(const struct tiles *tiles, int32_t x, int32_t y)
{
    return *state_at(tiles, x / TILE_CELLS, y / TILE_CELLS) != CLEAR;
}

static int32_t run_length(const struct tiles *tiles, int32_t x, int32_t y, int32_t end)
{
    int32_t length = 0;
    while (x + length < end && *state_at(tiles, x + length, y) == SET)
        length++;
    return length;
}

size_t tiles_collect(struct tiles *tiles, size_t count)
{
    wend_rect bounds = tiles->bounds;
    for (int32_t y = bounds.y0; y < bounds.y1; y++) {
        for (int32_t x = bounds.x0; x < bounds.x1; x++) {
            int32_t width = run_length(tiles, x, y, bounds.x1), top = y;
            if (width == 0)
                continue;
            for (; top < bounds.y1 && run_length(tiles, x, top, x + width) == width; top++)
                memset(state_at(tiles, x, top), COLLECTED, (size_t)width);
            wend_rect area = {x * TILE_CELLS, y * TILE_CELLS, (x + width) * TILE_CELLS,
                              top * TILE_CELLS};
            tiles->areas[count++] = wend_rect_intersection(area, tiles->cells);
        }
    }
    return count;
}

void tiles_clear(struct tiles *tiles)
{
    for (int32_t y = tiles->bounds.y0; y < tiles->bounds.y1; y++)
        memset(state_at(tiles, tiles->bounds.x0, y), CLEAR,
               (size_t)(tiles->bounds.x1 - tiles->bounds.x0));
    tiles->bounds = (wend_rect){0};
}

/* A cell that turns solid or free matters only to the cells that have nothing else nearer. Beside
 * a wall that is a thin strip, where the distance limit alone would make it a wide disc. */
#include "host/world/influence.h"

#include <wend/kit/distance.h>

/* Whether any cell of the tile is at least as near to `source` as to anything that was solid. */
static bool is_influenced(const wend_world *world, wend_rect source, wend_rect tile)
{
    /* In cells, and a little generous, so that rounding cannot hide a tie. */
    float scale = (float)(1.0001 / world->grid.resolution), across[TILE_CELLS];
    int32_t width = tile.x1 - tile.x0;
    for (int32_t i = 0; i < width; i++) {
        double centre = tile.x0 + i + 0.5, gap = wend_clamp(centre, source.x0, source.x1) - centre;
        across[i] = (float)(gap * gap);
    }
    for (int32_t y = tile.y0; y < tile.y1; y++) {
        const float *distance = world->distance + wend_cell_index(&world->grid, tile.x0, y);
        float up = (float)(wend_clamp(y + 0.5, source.y0, source.y1) - (y + 0.5));
        int found = 0;
        for (int32_t i = 0; i < width; i++)
            found |= across[i] + up * up <= distance[i] * scale * distance[i] * scale;
        if (found)
            return true;
    }
    return false;
}

/* The same, judged by the tile's middle alone: false is certain. */
static bool may_be_influenced(const wend_world *world, wend_rect source, wend_rect tile)
{
    int32_t x = (tile.x0 + tile.x1) / 2, y = (tile.y0 + tile.y1) / 2;
    double away = wend_norm(wend_clamp(x + 0.5, source.x0, source.x1) - (x + 0.5),
                            wend_clamp(y + 0.5, source.y0, source.y1) - (y + 0.5));
    double distance = world->distance[wend_cell_index(&world->grid, x, y)] / world->grid.resolution;
    return away <= distance + TILE_CELLS * WEND_SQRT2 + 1;
}

static wend_rect tile_at(const struct tiles *tiles, int32_t x, int32_t y)
{
    return wend_rect_intersection((wend_rect){x, y, x + TILE_CELLS, y + TILE_CELLS}, tiles->cells);
}

static void spread_from(struct tiles *tiles, const wend_world *world, wend_rect source)
{
    wend_rect near = wend_rect_grown(&world->grid, source, wend_distance_reach(world));
    for (int32_t y = near.y0 / TILE_CELLS * TILE_CELLS; y < near.y1; y += TILE_CELLS) {
        for (int32_t x = near.x0 / TILE_CELLS * TILE_CELLS; x < near.x1; x += TILE_CELLS) {
            if (tiles_has(tiles, x, y))
                continue;
            wend_rect tile = tile_at(tiles, x, y);
            if (may_be_influenced(world, source, tile) && is_influenced(world, source, tile))
                tiles_set(tiles, tile);
        }
    }
}

static bool has_flipped(const wend_world *world, size_t cell)
{
    uint8_t solid_costs = wend_cost_blocks(world, WEND_COST_UNKNOWN) ? 2 : 1; /* from lethal up */
    bool is_solid = (uint8_t)(world->cost[cell] - WEND_COST_LETHAL) < solid_costs;
    return is_solid != (world->distance[cell] == 0);
}

/* Few rows have any, so each is first looked over in a loop that vectorises. */
static wend_rect flipped_cells(const wend_world *world, wend_rect tile)
{
    wend_rect flipped = {0};
    for (int32_t y = tile.y0; y < tile.y1; y++) {
        size_t row = wend_cell_index(&world->grid, 0, y);
        uint8_t found = 0;
        for (size_t x = (size_t)tile.x0; x < (size_t)tile.x1; x++)
            found |= has_flipped(world, row + x);
        for (int32_t x = tile.x0; found && x < tile.x1; x++)
            if (has_flipped(world, row + (size_t)x))
                flipped = wend_rect_union(flipped, (wend_rect){x, y, x + 1, y + 1});
    }
    return flipped;
}

void set_influenced_tiles(struct tiles *tiles, const wend_world *world, wend_rect area)
{
    for (int32_t y = area.y0; y < area.y1; y += TILE_CELLS)
        for (int32_t x = area.x0; x < area.x1; x += TILE_CELLS)
            spread_from(tiles, world, flipped_cells(world, tile_at(tiles, x, y)));
}

#include "web/mosaic.h"

#include "web/encode.h"

#include <stdlib.h>
#include <string.h>
#include <wend/kit/grid.h>

enum { SIDE = MOSAIC_TILE_SIDE, TILE_CELLS = SIDE * SIDE };

/* So that the state is not kept waiting while a whole map goes out. */
enum { MAX_TILES_AN_EVENT = 128 };

void mosaic_free(struct mosaic *mosaic)
{
    free(mosaic->costs);
    free(mosaic->mapped);
    free(mosaic->sensed);
    free(mosaic->changed_at);
    *mosaic = (struct mosaic){.map_revision = mosaic->map_revision};
}

void mosaic_lay_out(struct mosaic *mosaic, const wend_map *map)
{
    const wend_grid *grid = &map->grid;
    size_t width = (size_t)grid->width, height = (size_t)grid->height;
    mosaic_free(mosaic);
    mosaic->map_revision++;
    mosaic->grid = *grid;
    mosaic->columns = (width + SIDE - 1) / SIDE;
    mosaic->count = mosaic->columns * ((height + SIDE - 1) / SIDE);
    mosaic->costs = calloc(mosaic->count, TILE_CELLS);
    mosaic->mapped = calloc(mosaic->count * SIDE, sizeof *mosaic->mapped);
    mosaic->sensed = calloc(mosaic->count * SIDE, sizeof *mosaic->sensed);
    mosaic->changed_at = calloc(mosaic->count, sizeof *mosaic->changed_at);
    if (!mosaic->costs || !mosaic->mapped || !mosaic->sensed || !mosaic->changed_at) {
        mosaic_free(mosaic);
        return;
    }
    for (size_t y = 0; map->occupancy && y < height; y++) {
        for (size_t x = 0; x < width; x++) {
            size_t tile = y / SIDE * mosaic->columns + x / SIDE;
            if (map->occupancy[y * width + x] >= WEND_OCCUPANCY_FULL)
                mosaic->mapped[tile * SIDE + y % SIDE] |= (uint64_t)1 << x % SIDE;
        }
    }
}

static wend_rect cells_of(const struct mosaic *mosaic, size_t tile)
{
    int32_t x = (int32_t)(tile % mosaic->columns) * SIDE,
            y = (int32_t)(tile / mosaic->columns) * SIDE;
    return wend_rect_intersection((wend_rect){x, y, x + SIDE, y + SIDE},
                                  wend_grid_rect(&mosaic->grid));
}

static bool update_tile(struct mosaic *mosaic, const wend_world *world, size_t tile)
{
    wend_rect cells = cells_of(mosaic, tile);
    size_t width = (size_t)(cells.x1 - cells.x0), row = tile * SIDE;
    bool has_changed = false;
    for (int32_t y = cells.y0; y < cells.y1; y++, row++) {
        const uint8_t *costs = world->cost + wend_cell_index(&world->grid, cells.x0, y);
        uint64_t solid = world->solid[(size_t)y * world->solid_stride + (size_t)cells.x0 / SIDE];
        uint64_t sensed = solid & ~mosaic->mapped[row];
        if (sensed == mosaic->sensed[row] && memcmp(mosaic->costs + row * SIDE, costs, width) == 0)
            continue;
        memcpy(mosaic->costs + row * SIDE, costs, width);
        mosaic->sensed[row] = sensed;
        has_changed = true;
    }
    return has_changed;
}

void mosaic_update(struct mosaic *mosaic, const wend_world *world)
{
    if (world->revision == mosaic->world_revision || world->grid.width != mosaic->grid.width ||
        world->grid.height != mosaic->grid.height)
        return;
    mosaic->world_revision = world->revision;
    uint64_t revision = mosaic->revision + 1;
    for (size_t tile = 0; tile < mosaic->count; tile++)
        if (update_tile(mosaic, world, tile))
            mosaic->revision = mosaic->changed_at[tile] = revision;
}

static json_t *encode_tile(const struct mosaic *mosaic, size_t tile)
{
    uint8_t sensed[TILE_CELLS];
    for (size_t cell = 0; cell < TILE_CELLS; cell++)
        sensed[cell] = mosaic->sensed[tile * SIDE + cell / SIDE] >> cell % SIDE & 1;
    wend_rect cells = cells_of(mosaic, tile);
    return json_pack("{si si so so}", "x", cells.x0, "y", cells.y0, "costs",
                     encode_runs(mosaic->costs + tile * TILE_CELLS, TILE_CELLS), "sensed",
                     encode_runs(sensed, TILE_CELLS));
}

json_t *mosaic_news(const struct mosaic *mosaic, struct mosaic_cursor *cursor)
{
    if (cursor->map_revision != mosaic->map_revision)
        *cursor = (struct mosaic_cursor){mosaic->map_revision};
    if (cursor->has == mosaic->revision)
        return NULL;
    if (cursor->next == 0)
        cursor->will_have = mosaic->revision;

    json_t *tiles = json_array();
    bool is_whole = true;
    for (; cursor->next < mosaic->count && json_array_size(tiles) < MAX_TILES_AN_EVENT;
         cursor->next++)
        if (mosaic->changed_at[cursor->next] > cursor->has)
            is_whole &= json_push(tiles, encode_tile(mosaic, cursor->next));
    if (cursor->next == mosaic->count)
        *cursor = (struct mosaic_cursor){cursor->map_revision, cursor->will_have};
    return json_pack("{si so}", "map_revision", (int)mosaic->map_revision, "tiles",
                     json_if_whole(tiles, is_whole));
}

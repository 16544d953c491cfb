#include "obstacles.h"

#include <wend/kit/memory.h>

enum { TILE = 8 };

static bool is_blocked(const wend_world *world, int32_t x, int32_t y)
{
    return x < 0 || y < 0 || x >= world->grid.width || y >= world->grid.height ||
           wend_cost_blocks(world, world->cost[wend_cell_index(&world->grid, x, y)]);
}

static uint64_t survey_tile(const wend_world *world, int32_t x0, int32_t y0)
{
    const unsigned whole_row = (1U << TILE) - 1;
    uint64_t tile = 0;
    unsigned below = 0;
    for (int32_t y = -1; y < TILE; y++) {
        unsigned above = 0;
        for (int32_t x = -1; x < TILE; x++)
            above |= (unsigned)is_blocked(world, x0 + x, y0 + y) << (x + 1);
        unsigned any = above | below, all = above & below;
        if (y >= 0)
            tile |= (uint64_t)((any | any >> 1) & ~(all & all >> 1) & whole_row) << (TILE * y);
        below = above;
    }
    return tile;
}

bool obstacles_update(struct obstacles *obstacles, const wend_world *world, wend_rect changed)
{
    int32_t width = world->grid.width / TILE + 1, height = world->grid.height / TILE + 1;
    if (width != obstacles->width || height != obstacles->height) {
        if (!WEND_RESERVE(obstacles->tiles, obstacles->capacity, (size_t)width * (size_t)height))
            return false;
        obstacles->width = width;
        obstacles->height = height;
        changed = wend_grid_rect(&world->grid);
    }
    obstacles->resolution = world->grid.resolution;
    for (int32_t y = changed.y0 / TILE; y <= changed.y1 / TILE; y++)
        for (int32_t x = changed.x0 / TILE; x <= changed.x1 / TILE; x++)
            obstacles->tiles[(size_t)y * (size_t)width + (size_t)x] =
                survey_tile(world, x * TILE, y * TILE);
    return true;
}

static int32_t tile_at(double coordinate, double side, int32_t count)
{
    return (int32_t)wend_clamp(coordinate / side, 0, count - 1);
}

bool obstacles_near(const struct obstacles *obstacles, wend_frame frame, double range,
                    struct nearby *nearby)
{
    double step = obstacles->resolution, side = TILE * step;
    int32_t last_y = tile_at(frame.y + range, side, obstacles->height);
    nearby->count = 0;
    for (int32_t y = tile_at(frame.y - range, side, obstacles->height); y <= last_y; y++) {
        double rise = wend_clamp(fabs((y + 0.5) * side - frame.y) - side / 2, 0, range);
        double run = sqrt(range * range - rise * rise);
        int32_t first_x = tile_at(frame.x - run, side, obstacles->width);
        int32_t last_x = tile_at(frame.x + run, side, obstacles->width);
        if (!WEND_RESERVE(nearby->points, nearby->capacity,
                          nearby->count + (size_t)(last_x - first_x + 1) * TILE * TILE))
            return false;
        const uint64_t *row = obstacles->tiles + (size_t)y * (size_t)obstacles->width;
        for (int32_t x = first_x; x <= last_x; x++)
            for (uint64_t bits = row[x]; bits; bits &= bits - 1) {
                int32_t bit = __builtin_ctzll(bits);
                int32_t corner_x = x * TILE + bit % TILE, corner_y = y * TILE + bit / TILE;
                wend_point seen = wend_into(frame, (wend_point){corner_x * step, corner_y * step});
                nearby->points[nearby->count++] =
                    (struct nearby_point){(float)seen.x, (float)seen.y};
            }
    }
    return true;
}

#include "floor.h"

#include <string.h>

static bool lay_out(struct floor *floor, const wend_grid *grid)
{
    floor->width = floor->height = 0;
    for (int direction = EAST; direction < DIRECTIONS; direction += 2) {
        struct view *view = &floor->views[direction / 2];
        size_t length = (size_t)(STEP_X[direction] ? grid->width : grid->height) + 2;
        size_t lanes = (size_t)(STEP_X[direction] ? grid->height : grid->width) + 2;
        view->stride = (length + 63) / 64;
        if (!WEND_RESERVE(view->bits, view->capacity, lanes * view->stride))
            return false;
        memset(view->bits, 0, lanes * view->stride * sizeof *view->bits);
    }
    floor->width = grid->width;
    floor->height = grid->height;
    floor->revision++;
    return true;
}

static void flip(struct floor *floor, struct place place)
{
    for (int direction = EAST; direction < DIRECTIONS; direction += 2) {
        struct spot spot = floor_spot(floor, place, direction);
        spot.lane[spot.bit / 64] ^= (uint64_t)1 << spot.bit % 64;
    }
    floor->revision++;
}

bool floor_update(struct floor *floor, const wend_world *world, double clearance, wend_rect changed)
{
    const wend_grid *grid = &world->grid;
    if (floor->width != grid->width || floor->height != grid->height) {
        if (!lay_out(floor, grid))
            return false;
        changed = wend_grid_rect(grid);
    }
    for (struct place at = {.y = changed.y0}; at.y < changed.y1; at.y++) {
        const float *distance = world->distance + wend_cell_index(grid, 0, at.y);
        for (at.x = changed.x0; at.x < changed.x1; at.x++)
            if ((distance[at.x] > clearance) != floor_is_open(floor, at))
                flip(floor, at);
    }
    return true;
}

void floor_free(struct floor *floor)
{
    for (size_t i = 0; i < WEND_COUNT(floor->views); i++)
        free(floor->views[i].bits);
    *floor = (struct floor){0};
}

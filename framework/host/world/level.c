#include "host/world/level.h"

#include <stdlib.h>
#include <wend/kit/footing.h>

/* How far round the robot its level is shown, and how far it moves before that is done again. */
static const double SIGHT_M = 8;
static const double STRIDE_M = 0.3;

enum { MAX_HALF_SIDE = 400 };

bool level_lay_out(struct level *level, const wend_grid *grid)
{
    level_free(level);
    level->half_side = (int32_t)wend_min(ceil(SIGHT_M / grid->resolution), MAX_HALF_SIDE);
    size_t side = 2 * (size_t)level->half_side + 1;
    level->cost = calloc(wend_cell_count(grid), sizeof *level->cost);
    level->patches = calloc(side * side, sizeof *level->patches);
    level->queue = calloc(side * side, sizeof *level->queue);
    return level->cost && level->patches && level->queue;
}

void level_free(struct level *level)
{
    free(level->cost);
    free(level->patches);
    free(level->queue);
    *level = (struct level){0};
}

static bool is_due(const struct level *level)
{
    double rise = level->robot.z - level->shown_from.z;
    return !(wend_norm(wend_pose_distance(level->robot, level->shown_from), rise) < STRIDE_M);
}

bool level_follow(struct level *level, wend_pose robot)
{
    if (!level->cost || !wend_pose_is_finite(robot))
        return false;
    level->has_robot = true;
    level->robot = robot;
    return is_due(level);
}

static void show_lowest(struct level *level, const wend_world *world)
{
    const uint32_t *first = world->surface->first_patch;
    for (size_t cell = 0; cell < wend_cell_count(&world->grid); cell++) {
        if (first[cell] == first[cell + 1])
            level->cost[cell] = WEND_COST_UNKNOWN;
        else if (!wend_patch_is_drivable(wend_patch_of(world->surface, first[cell])))
            level->cost[cell] = WEND_COST_LETHAL;
    }
    level->shown_from.x = NAN;
}

/* All that cannot be reached is lethal, seen or not: no setting makes a void fit to drive on. */
static void show_round_robot(struct level *level, const wend_world *world, struct tiles *tiles)
{
    const wend_grid *grid = &world->grid;
    int32_t half = level->half_side;
    int32_t column = (int32_t)wend_clamp(level->robot.x / grid->resolution, 0, grid->width);
    int32_t row = (int32_t)wend_clamp(level->robot.y / grid->resolution, 0, grid->height);
    wend_rect window = wend_rect_intersection(
        (wend_rect){column - half, row - half, column + half + 1, row + half + 1},
        wend_grid_rect(grid));
    wend_unroll_level(world, wend_patch_at(world, level->robot), window, level->patches,
                      level->queue);
    const uint32_t *patch = level->patches;
    for (int32_t y = window.y0; y < window.y1; y++)
        for (int32_t x = window.x0; x < window.x1; x++) {
            uint8_t cost = *patch++ == WEND_NO_PATCH ? WEND_COST_LETHAL : WEND_COST_FREE;
            if (level->cost[wend_cell_index(grid, x, y)] != cost)
                tiles_set(tiles, (wend_rect){x, y, x + 1, y + 1});
            level->cost[wend_cell_index(grid, x, y)] = cost;
        }
    level->shown_from = level->robot;
}

void level_show(struct level *level, const wend_world *world, struct tiles *tiles)
{
    if (level->shown_revision == 0)
        show_lowest(level, world);
    if (level->has_robot && (is_due(level) || level->shown_revision != world->surface->revision))
        show_round_robot(level, world, tiles);
    level->shown_revision = world->surface->revision;
}

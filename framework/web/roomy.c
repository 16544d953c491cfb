#include "web/roomy.h"

#include <wend/kit/grid.h>

/* Room beyond this counts for nothing, and within it outweighs the other wishes. */
static const double AMPLE_ROOM_M = 2;
static const double OFF_CENTRE_WEIGHT = 1e-4, HEIGHT_WEIGHT = 1e-2;

struct search {
    const wend_grid *grid;
    wend_pose best;
    double best_score;
};

static void consider(struct search *search, size_t cell, double z, double room)
{
    const wend_grid *grid = search->grid;
    size_t width = (size_t)grid->width;
    wend_point at = wend_cell_centre(grid, (int32_t)(cell % width), (int32_t)(cell / width));
    wend_point middle = wend_cell_centre(grid, grid->width / 2, grid->height / 2);
    double score = wend_min(room, AMPLE_ROOM_M) - OFF_CENTRE_WEIGHT * wend_distance(at, middle) -
                   HEIGHT_WEIGHT * z;
    if (score > search->best_score)
        *search = (struct search){grid, {at.x, at.y, 0, z}, score};
}

wend_pose roomy_place(const wend_world *world)
{
    const wend_surface *surface = world->surface;
    struct search search = {&world->grid, .best_score = -INFINITY};
    for (uint32_t i = 0; surface && i < surface->patch_count; i++) {
        const wend_patch *patch = wend_patch_of(surface, i);
        if (wend_patch_is_drivable(patch))
            consider(&search, patch->cell, patch->z, patch->distance);
    }
    for (size_t cell = 0; !surface && cell < wend_cell_count(&world->grid); cell++)
        consider(&search, cell, 0, world->distance[cell]);
    return wend_compose(world->grid.origin, search.best);
}

wend_status roomy_place_on(const wend_stack *stack, const char *source, wend_pose *place,
                           wend_error *error)
{
    struct map *map = NULL;
    TRY(stack_read_map(stack, source, 0, &map, error));
    struct world_builder bare = {.settings = &stack->settings.world, .robot = &stack->robot};
    wend_status status = world_builder_reset(&bare, &map->data, error);
    if (status == WEND_OK)
        *place = roomy_place(world_builder_newest(&bare));
    world_builder_free(&bare);
    map_free(map);
    return status;
}

#include "cli/command.h"
#include "host/stack.h"
#include "host/world/save.h"
#include "picture/picture.h"

#include <string.h>
#include <wend/kit/grid.h>
#include <wend/kit/ros_map.h>
#include <wend/kit/terrain.h>

static const struct option OPTIONS[] = {
    {"--out", "FILE", "save it: .yaml for a ROS map with its .pgm, or .ply for a 3D map", 0},
    {"--picture", "FILE", "draw it, as .svg or .png", 0},
    {"--stack", "STACK", "show and save it as this stack's layers paint it", 0},
    {"--set", "KEY=VALUE", "change a key of the stack, such as world.resolution=0.02",
     OPTION_REPEATS},
    {0},
};

static void print_patches(const wend_surface *surface)
{
    size_t counts[WEND_PATCH_FRONTIER + 1] = {0};
    for (uint32_t i = 0; i < surface->patch_count; i++)
        counts[wend_patch_of(surface, i)->kind % WEND_COUNT(counts)]++;
    printf("patches:   %zu traversable, %zu frontier, %zu obstacle, %zu unknown\n",
           counts[WEND_PATCH_TRAVERSABLE], counts[WEND_PATCH_FRONTIER], counts[WEND_PATCH_OBSTACLE],
           counts[WEND_PATCH_UNKNOWN]);
}

static void print_facts(const wend_map *map, const wend_world *world)
{
    const wend_grid *grid = &world->grid;
    size_t lethal = 0, unknown = 0, total = wend_cell_count(grid);
    for (size_t i = 0; i < total; i++) {
        lethal += world->cost[i] == WEND_COST_LETHAL;
        unknown += world->cost[i] == WEND_COST_UNKNOWN;
    }
    printf("size:      %.10g x %.10g m, %d x %d cells of %g m\n", grid->width * grid->resolution,
           grid->height * grid->resolution, grid->width, grid->height, grid->resolution);
    printf("origin:    (%.15g, %.15g), turned by %g rad\n", grid->origin.x, grid->origin.y,
           grid->origin.yaw);
    printf("cells:     %zu free, %zu occupied, %zu unknown\n", total - lethal - unknown, lethal,
           unknown);
    if (map->shape_count > 0)
        printf("shapes:    %u\n", map->shape_count);
    if (map->cloud_count > 0)
        printf("points:    %llu\n", (unsigned long long)map->cloud_count);
    if (world->surface)
        print_patches(world->surface);
}

static wend_status draw(const wend_world *world, const char *path, wend_error *error)
{
    struct picture picture = picture_of(world);
    wend_status status = picture_save(&picture, path, error);
    picture_free(&picture);
    return status;
}

/* A cloud or mesh may be too sparse or too large for the usual cells. With no stack to say what it
 * wants, coarser ones will do. */
static wend_status load(struct arguments *arguments, wend_stack *stack, wend_error *error)
{
    const double coarsest_m = 5;
    bool may_choose = !argument(arguments, "--stack") && !argument(arguments, "--set");
    wend_status status = stack_load_map(stack, arguments->operand, 0, error);
    double resolution = stack->services.resolution;
    wend_error again = *error;
    while (status != WEND_OK && may_choose && strstr(again.text, "world.resolution") &&
           (resolution *= 2) <= coarsest_m) {
        if (stack_load_map(stack, arguments->operand, resolution, &again) != WEND_OK)
            continue;
        log_message(
            stack->services.logger, WEND_LOG_WARNING,
            "this map needs coarser cells than the usual %g m; use it with world.resolution=%g",
            stack->services.resolution, resolution);
        return WEND_OK;
    }
    return status;
}

static wend_status inspect(struct arguments *arguments, wend_stack *stack, wend_error *error)
{
    const char *out = argument(arguments, "--out"), *picture = argument(arguments, "--picture");
    bool saves_terrain = out && wend_has_extension(out, ".ply");
    if (out && !saves_terrain && wend_check_ros_map_path(out, error) != WEND_OK) {
        wend_error_append(error, "; a 3D map's ends in .ply");
        return WEND_BAD_CONFIG;
    }
    if (picture)
        TRY(picture_check_path(picture, error));
    TRY(load(arguments, stack, error));
    const wend_map *map = &stack->map->data;
    const wend_world *world = world_builder_newest(&stack->builder);
    print_facts(map, world);
    if (picture)
        TRY(draw(world, picture, error));
    if (!out)
        return WEND_OK;
    if (saves_terrain)
        return wend_save_terrain(out, map, error);
    /* A map of cells alone is saved as it was read, with its degrees of occupancy. */
    bool is_plain = map->occupancy && map->shape_count == 0 && stack->builder.layer_count == 0;
    return is_plain ? wend_save_ros_map(out, &map->grid, map->occupancy, error)
                    : world_save(world, out, error);
}

static wend_status run(struct arguments *arguments, wend_error *error)
{
    wend_stack *stack = NULL;
    TRY(open_stack_as_told(arguments, argument(arguments, "--stack"), &stack, error));
    wend_status status = inspect(arguments, stack, error);
    stack_close(stack);
    return status;
}

const struct command MAP_COMMAND = {
    .name = "map",
    .operand = "MAP",
    .summary = "inspect, draw or convert a map",
    .details =
        "Reads a map of any known format and prints its size and makeup. Saved as a ROS "
        "map, a cell is\n"
        "occupied if any shape touches it. Saved as PLY, a 3D map keeps its cells and the points\n"
        "that decide its surface, without any layers.",
    .options = OPTIONS,
    .examples = "  wend map demo --stack ackermann --picture costs.svg\n"
                "  wend map demo --set world.resolution=0.02 --out warehouse.yaml\n"
                "  wend map garage --stack rover --out saved.ply\n",
    .run = run,
};

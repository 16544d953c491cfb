#include "check/scene.h"

#include "host/world/sink.h"

#include <stdlib.h>
#include <string.h>
#include <wend/kit/grid.h>
#include <wend/kit/path.h>

static const struct world_settings WORLD_SETTINGS = {.distance_limit = 2};
static const double LIDAR_RANGE = 12, FLOOR_CELL = 0.2;

/* `box` is in the layout's units. */
static void fill(const struct scene *scene, uint8_t *occupancy, wend_box box)
{
    const wend_grid *grid = &scene->own_map->data.grid;
    wend_rect cells = wend_cells_under(
        grid, (wend_box){wend_position(scene_pose(scene, box.min.x, box.min.y, 0)),
                         wend_position(scene_pose(scene, box.max.x, box.max.y, 0))});
    for (int32_t y = cells.y0; y < cells.y1; y++)
        memset(occupancy + wend_cell_index(grid, cells.x0, y), WEND_OCCUPANCY_FULL,
               (size_t)(cells.x1 - cells.x0));
}

static wend_status draw_room(const struct scene *scene, wend_map_sink *sink, wend_error *error)
{
    static const wend_box solids[] = {
        {{0, 0}, {16, 0.1}},   {{0, 9.9}, {16, 10}}, {{0, 0}, {0.1, 10}},
        {{15.9, 0}, {16, 10}}, {{8, 0}, {9, 5.5}},   {{14, 4}, {15, 5}},
    };
    uint8_t *occupancy = NULL;
    TRY(sink->grid(sink, (wend_grid){{0}, 0.05 * scene->scale, 320, 200}, &occupancy, error));
    for (size_t i = 0; i < WEND_COUNT(solids); i++)
        fill(scene, occupancy, solids[i]);
    return sink->circle(sink, wend_position(scene_pose(scene, 3, 7, 0)), scene->scale / 2, error);
}

static wend_status draw_maze(const struct scene *scene, wend_map_sink *sink, wend_error *error)
{
    uint8_t *occupancy = NULL;
    TRY(sink->grid(sink, (wend_grid){{0}, 0.1 * scene->scale, 400, 400}, &occupancy, error));
    for (int wall = 1; wall < 10; wall++) {
        double x = wall % 2 ? 0 : 3, y = 4 * wall;
        fill(scene, occupancy, (wend_box){{x, y}, {x + 37, y + 0.2}});
    }
    return WEND_OK;
}

static wend_status draw_floor(const struct scene *scene, wend_map_sink *sink, wend_error *error)
{
    const double spacing = FLOOR_CELL * scene->scale / 2;
    for (int y = 0; y < 50; y++)
        for (int x = 0; x < 80; x++)
            TRY(sink->cloud(sink, (double[]){x * spacing, y * spacing, 0}, 1, error));
    return sink->bounds(sink, (wend_box){{0, 0}, {80 * spacing, 50 * spacing}}, error);
}

static bool lay_route(struct scene *scene, uint32_t variant)
{
    double lead_in = variant ? 1.5 : 2;
    const wend_motion motions[] = {
        {lead_in}, {WEND_PI, .turn = WEND_PI / 2}, {1.5}, {WEND_PI, .turn = -WEND_PI / 2}, {4}};
    bool has_memory = wend_trajectory_start(&scene->route, scene_pose(scene, 4 - lead_in, 2, 0));
    for (size_t i = 0; i < WEND_COUNT(motions) && has_memory; i++)
        has_memory = wend_append_motion(
            &scene->route, (wend_motion){motions[i].forward * scene->scale, 0, motions[i].turn});
    return has_memory;
}

wend_status scene_build(struct scene *scene, enum layout layout, const wend_robot *robot,
                        uint32_t variant, wend_error *error)
{
    scene->robot = robot;
    wend_body_init(&scene->body, robot);
    scene->scale = wend_max(1, wend_max(scene->body.reach, robot->min_turning_radius));
    scene->route = wend_trajectory_new();
    scene->own_map = calloc(1, sizeof *scene->own_map);
    if (!scene->own_map || !lay_route(scene, variant))
        return wend_out_of_memory(error);

    struct sink sink = sink_for(scene->own_map);
    TRY((layout == ROOM   ? draw_room
         : layout == MAZE ? draw_maze
                          : draw_floor)(scene, &sink.table, error));
    TRY(sink_finish(&sink, FLOOR_CELL * scene->scale, error));
    scene->map = &scene->own_map->data;
    scene->builder.settings = &WORLD_SETTINGS;
    scene->builder.robot = robot;
    TRY(world_builder_reset(&scene->builder, scene->map, error));
    scene->world = world_builder_newest(&scene->builder);
    return WEND_OK;
}

void scene_free(struct scene *scene)
{
    world_builder_free(&scene->builder);
    map_free(scene->own_map);
    wend_trajectory_free(&scene->route);
}

wend_pose scene_pose(const struct scene *scene, double x, double y, double yaw)
{
    return (wend_pose){x * scene->scale, y * scene->scale, yaw, 0};
}

wend_goal scene_goal(wend_pose pose)
{
    return (wend_goal){pose, .position_tolerance = 0.1, .heading_tolerance = 0.2};
}

wend_goal scene_route_goal(const struct scene *scene)
{
    return scene_goal(scene->route.states[scene->route.count - 1].pose);
}

struct path_rules scene_path_rules(const struct scene *scene, wend_pose start,
                                   const wend_goal *goal)
{
    return (struct path_rules){.robot = scene->robot,
                               .body = &scene->body,
                               .world = scene->world,
                               .start = start,
                               .goal = goal};
}

/* Steps by the distance field, which is never more than a cell too hopeful. */
static float cast_ray(const wend_world *world, wend_frame ray, double max_range)
{
    double cell_size = world->grid.resolution;
    for (double range = 0; range < max_range;) {
        size_t cell = wend_cell_at(&world->grid, wend_out_of(ray, (wend_point){range, 0}));
        if (cell == WEND_OFF_GRID || world->cost[cell] == WEND_COST_LETHAL)
            return (float)range;
        range += wend_max(world->distance[cell] - 2 * cell_size, cell_size / 4);
    }
    return INFINITY;
}

wend_sensor_frame scene_scan(struct scene *scene, wend_pose pose, double stamp)
{
    wend_sensor_frame frame = {.size = sizeof frame,
                               .kind = WEND_SENSOR_SCAN,
                               .sensor = "lidar",
                               .stamp = stamp,
                               .mount.z = 0.2,
                               .values = scene->ranges,
                               .width = SCAN_BEAMS,
                               .height = 1,
                               .max_range = LIDAR_RANGE * scene->scale,
                               .first_angle = -WEND_PI,
                               .angle_step = 2 * WEND_PI / SCAN_BEAMS};
    for (int i = 0; i < SCAN_BEAMS; i++) {
        wend_pose beam = {.yaw = frame.first_angle + i * frame.angle_step};
        scene->ranges[i] =
            cast_ray(scene->world, wend_frame_of(wend_compose(pose, beam)), frame.max_range);
    }
    return frame;
}

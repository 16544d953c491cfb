#include "host/world/sink.h"

#include <wend/kit/limits.h>
#include <wend/kit/paint.h>
#include <wend/kit/polygon.h>

/* The free space round a map that gives no bounds. */
static const double SURROUND_M = 2;

static struct sink *sink_of(wend_map_sink *table)
{
    return (struct sink *)table;
}

static wend_status check_place(double x, double y, wend_error *error)
{
    if (fabs(x) <= WEND_FARTHEST_M && fabs(y) <= WEND_FARTHEST_M)
        return WEND_OK;
    return wend_fail(error, WEND_BAD_FILE, "(%g, %g) lies more than %g m from zero", x, y,
                     WEND_FARTHEST_M);
}

static wend_status check_size(double width, double height, wend_error *error)
{
    if (width >= 1 && height >= 1 && width <= WEND_MAX_SIDE_CELLS &&
        height <= WEND_MAX_SIDE_CELLS && width * height <= WEND_MAX_CELLS)
        return WEND_OK;
    return wend_fail(error, WEND_BAD_FILE,
                     "the map would have %.0f x %.0f cells; it needs from 1 to %d a side, and at "
                     "most %d in all",
                     width, height, WEND_MAX_SIDE_CELLS, WEND_MAX_CELLS);
}

static wend_status take_grid(wend_map_sink *table, wend_grid grid, uint8_t **occupancy,
                             wend_error *error)
{
    struct sink *sink = sink_of(table);
    TRY(check_size(grid.width, grid.height, error));
    TRY(check_place(grid.origin.x, grid.origin.y, error));
    if (!(grid.resolution >= WEND_FINEST_RESOLUTION_M &&
          grid.resolution <= WEND_COARSEST_RESOLUTION_M) ||
        !wend_pose_is_finite(grid.origin))
        return wend_fail(error, WEND_BAD_FILE,
                         "the resolution must be from %g to %g m, and the origin finite",
                         WEND_FINEST_RESOLUTION_M, WEND_COARSEST_RESOLUTION_M);
    if (occupancy && !(*occupancy = wend_arena_array(&sink->map->arena, wend_cell_count(&grid), 1)))
        return wend_out_of_memory(error);
    sink->map->data.grid = grid;
    sink->map->data.occupancy = occupancy ? *occupancy : NULL;
    sink->has_grid = true;
    return WEND_OK;
}

static wend_status take_bounds(wend_map_sink *table, wend_box bounds, wend_error *error)
{
    TRY(check_place(bounds.min.x, bounds.min.y, error));
    TRY(check_place(bounds.max.x, bounds.max.y, error));
    if (bounds.min.x >= bounds.max.x || bounds.min.y >= bounds.max.y)
        return wend_fail(error, WEND_BAD_FILE,
                         "the bounds are [x0, y0, x1, y1], with x0 below x1 and y0 below y1");
    sink_of(table)->bounds = bounds;
    sink_of(table)->has_bounds = true;
    return WEND_OK;
}

static wend_status take_shape(struct sink *sink, wend_shape shape, wend_error *error)
{
    struct map *map = sink->map;
    if (map->data.shape_count == WEND_MAX_SHAPES)
        return wend_fail(error, WEND_BAD_FILE, "a map may hold at most %d shapes", WEND_MAX_SHAPES);
    if (!WEND_RESERVE(map->shapes, map->shape_capacity, (size_t)map->data.shape_count + 1))
        return wend_out_of_memory(error);
    map->shapes[map->data.shape_count++] = shape;
    sink->contents =
        wend_box_with(wend_box_with(sink->contents, shape.bounds.min), shape.bounds.max);
    return WEND_OK;
}

static wend_status take_polygon(wend_map_sink *table, wend_polygon outline, wend_error *error)
{
    if (outline.count < 3)
        return wend_fail(error, WEND_BAD_FILE, "a polygon needs at least three corners");
    for (uint32_t i = 0; i < outline.count; i++)
        TRY(check_place(outline.points[i].x, outline.points[i].y, error));
    outline.points = wend_arena_copy(&sink_of(table)->map->arena, outline.points,
                                     outline.count * sizeof *outline.points);
    if (!outline.points)
        return wend_out_of_memory(error);
    return take_shape(sink_of(table), wend_polygon_shape(outline), error);
}

static wend_status take_circle(wend_map_sink *table, wend_point centre, double radius,
                               wend_error *error)
{
    TRY(check_place(centre.x, centre.y, error));
    if (!(radius >= 0 && radius <= WEND_FARTHEST_M))
        return wend_fail(error, WEND_BAD_FILE, "a circle cannot have the radius %g", radius);
    return take_shape(sink_of(table), wend_circle_shape(centre, radius), error);
}

static wend_status take_cloud(wend_map_sink *table, const double *xyz, uint32_t count,
                              wend_error *error)
{
    struct sink *sink = sink_of(table);
    struct map *map = sink->map;
    if (map->data.cloud_count + count > WEND_MAX_CLOUD_POINTS)
        return wend_fail(error, WEND_BAD_FILE, "a map may hold at most %d points; thin it out",
                         WEND_MAX_CLOUD_POINTS);
    if (!WEND_RESERVE(map->cloud, map->cloud_capacity, 3 * (map->data.cloud_count + count)))
        return wend_out_of_memory(error);
    for (const double *point = xyz; point < xyz + (size_t)3 * count; point += 3) {
        if (!isfinite(point[0] + point[1] + point[2]))
            continue;
        TRY(check_place(point[0], point[1], error));
        if (fabs(point[2]) > WEND_FARTHEST_M)
            return wend_fail(error, WEND_BAD_FILE, "the height %g lies more than %g m from zero",
                             point[2], WEND_FARTHEST_M);
        if (map->data.cloud_count == 0)
            sink->cloud_origin = sink->has_grid
                                     ? (wend_pose){map->data.grid.origin.x, map->data.grid.origin.y}
                                     : (wend_pose){point[0], point[1]};
        float *to = map->cloud + 3 * map->data.cloud_count++;
        to[0] = (float)(point[0] - sink->cloud_origin.x);
        to[1] = (float)(point[1] - sink->cloud_origin.y);
        to[2] = (float)point[2];
        sink->contents = wend_box_with(sink->contents, (wend_point){point[0], point[1]});
    }
    return WEND_OK;
}

struct sink sink_for(struct map *map)
{
    return (struct sink){
        .table = {sizeof(wend_map_sink), take_grid, take_bounds, take_polygon, take_circle,
                  take_cloud},
        .map = map,
        .contents = {{INFINITY, INFINITY}, {-INFINITY, -INFINITY}},
    };
}

static wend_status take_box(struct sink *sink, wend_box box, wend_error *error)
{
    wend_point corners[] = {box.min, {box.max.x, box.min.y}, box.max, {box.min.x, box.max.y}};
    return take_polygon(&sink->table, (wend_polygon){corners, 4}, error);
}

static wend_status lay_grid(struct sink *sink, double resolution, wend_error *error)
{
    const double rounding = 1e-5;
    if (!sink->has_bounds && sink->contents.min.x > sink->contents.max.x)
        return wend_fail(error, WEND_BAD_FILE, "holds neither bounds nor obstacles");
    wend_box box = sink->has_bounds ? sink->bounds : wend_box_grown(sink->contents, SURROUND_M);
    double width = ceil((box.max.x - box.min.x - rounding) / resolution);
    double height = ceil((box.max.y - box.min.y - rounding) / resolution);
    if (check_size(width, height, error) != WEND_OK) {
        wend_error_append(error, "; set world.resolution to something other than %g", resolution);
        return WEND_BAD_FILE;
    }
    sink->map->data.grid =
        (wend_grid){{.x = box.min.x, .y = box.min.y}, resolution, (int32_t)width, (int32_t)height};

    /* Where the last cells jut out over the bounds, that strip is solid. */
    wend_point end = {box.min.x + width * resolution, box.min.y + height * resolution};
    if (sink->has_bounds && end.x > box.max.x + rounding)
        TRY(take_box(sink, (wend_box){{box.max.x, box.min.y}, end}, error));
    if (sink->has_bounds && end.y > box.max.y + rounding)
        TRY(take_box(sink, (wend_box){{box.min.x, box.max.y}, end}, error));
    return WEND_OK;
}

wend_status sink_finish(struct sink *sink, double resolution, wend_error *error)
{
    struct map *map = sink->map;
    if (!sink->has_grid)
        TRY(lay_grid(sink, resolution, error));

    wend_frame origin = wend_frame_of(map->data.grid.origin);
    for (uint32_t i = 0; i < map->data.shape_count; i++) {
        wend_shape *shape = &map->shapes[i];
        wend_point *corners = (wend_point *)shape->outline.points; /* the map's own copy */
        for (uint32_t j = 0; j < shape->outline.count; j++)
            corners[j] = wend_into(origin, corners[j]);
        *shape = corners ? wend_polygon_shape(shape->outline)
                         : wend_circle_shape(wend_into(origin, shape->centre), shape->radius);
    }
    wend_frame cloud = wend_frame_of(wend_relative(map->data.grid.origin, sink->cloud_origin));
    for (uint64_t i = 0; i < map->data.cloud_count; i++) {
        float *point = map->cloud + 3 * i;
        wend_point local = wend_out_of(cloud, (wend_point){point[0], point[1]});
        point[0] = (float)local.x;
        point[1] = (float)local.y;
        point[2] = (float)(point[2] - map->data.grid.origin.z);
    }
    map->data.size = sizeof map->data;
    map->data.shapes = map->shapes;
    map->data.cloud = map->cloud;
    return WEND_OK;
}

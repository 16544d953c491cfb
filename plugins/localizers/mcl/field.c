#include "field.h"

#include <stdlib.h>
#include <wend/kit/distance.h>
#include <wend/kit/polygon.h>

/* Unknown space is no surface: nobody has seen one there. Off the map is as the world has it. */
static void mark_obstacles(const struct field *field, int32_t border, uint8_t *cost)
{
    const wend_world *world = field->world;
    for (int32_t y = 0; y < field->grid.height; y++) {
        int32_t near_y = wend_clamp_int(y - border, 0, world->grid.height - 1);
        for (int32_t x = 0; x < field->grid.width; x++) {
            int32_t near_x = wend_clamp_int(x - border, 0, world->grid.width - 1);
            uint8_t nearest = world->cost[wend_cell_index(&world->grid, near_x, near_y)];
            bool is_on_map = near_x == x - border && near_y == y - border;
            bool is_obstacle =
                is_on_map ? nearest == WEND_COST_LETHAL && wend_is_solid(world, near_x, near_y)
                          : nearest < WEND_COST_LETHAL && !(world->flags & WEND_OFF_MAP_IS_FREE);
            *cost++ = is_obstacle ? WEND_COST_LETHAL : WEND_COST_FREE;
        }
    }
}

/* Measures from outside the obstacles, then from inside them. Were the inside a perfect match, any
 * pose that buried the scan in something thick would be as good as the true one. */
static bool measure_both_sides(struct field *field, uint8_t *cost, float *distance, double reach_m)
{
    wend_world plane = {.size = sizeof plane,
                        .flags = WEND_OFF_MAP_IS_FREE,
                        .grid = field->grid,
                        .cost = cost,
                        .distance_limit = reach_m};
    wend_distance_scratch scratch = {0};
    bool has_memory = true;
    for (int side = 0; side < 2 && has_memory; side++) {
        has_memory =
            wend_distance_transform(&scratch, &plane, wend_grid_rect(&plane.grid), distance);
        for (size_t i = 0; has_memory && i < wend_cell_count(&plane.grid); i++) {
            if (cost[i] == WEND_COST_FREE)
                field->levels[i] = (uint8_t)(distance[i] / field->level_m + 0.5);
            cost[i] = cost[i] == WEND_COST_FREE ? WEND_COST_LETHAL : WEND_COST_FREE;
        }
    }
    wend_distance_scratch_free(&scratch);
    return has_memory;
}

/* The surface that lies `radius` from a segment: a polygon's edge, or a circle. */
static void add_surface(struct field *field, wend_point a, wend_point b, double radius)
{
    a = (wend_point){a.x + field->border_m, a.y + field->border_m};
    b = (wend_point){b.x + field->border_m, b.y + field->border_m};
    wend_box box = wend_box_grown(wend_box_with((wend_box){a, a}, b), radius + field->border_m);
    wend_rect area = wend_cells_under(&field->grid, box);
    for (int32_t y = area.y0; y < area.y1; y++) {
        for (int32_t x = area.x0; x < area.x1; x++) {
            double distance = wend_segment_distance(a, b, wend_cell_centre(&field->grid, x, y));
            uint8_t *level = &field->levels[wend_cell_index(&field->grid, x, y)];
            *level = (uint8_t)wend_min(*level, fabs(distance - radius) / field->level_m + 0.5);
        }
    }
}

/* By their outlines, since the cells that they touch stand out by up to a cell. */
static void add_shapes(struct field *field)
{
    for (uint32_t i = 0; i < field->world->shape_count; i++) {
        const wend_shape *shape = &field->world->shapes[i];
        const wend_point *corners = shape->outline.points;
        if (shape->outline.count == 0)
            add_surface(field, shape->centre, shape->centre, shape->radius);
        for (uint32_t j = 0; j < shape->outline.count; j++)
            add_surface(field, corners[j], corners[(j + 1) % shape->outline.count], 0);
    }
}

bool field_build(struct field *field, const wend_world *world, double reach_m)
{
    field_free(field);
    int32_t border = (int32_t)ceil(reach_m / world->grid.resolution) + 1;
    field->world = world;
    field->grid = world->grid;
    field->grid.width += 2 * border;
    field->grid.height += 2 * border;
    field->border_m = border * world->grid.resolution;
    field->level_m = reach_m / (FIELD_LEVELS - 1);
    for (size_t i = 0; i < wend_cell_count(&world->grid); i++)
        field->free_cells += world->cost[i] < WEND_COST_LETHAL;

    size_t cells = wend_cell_count(&field->grid);
    if (cells > UINT32_MAX)
        return false;
    field->levels = malloc(cells);
    uint8_t *cost = calloc(cells, 1);
    float *distance = malloc(cells * sizeof *distance);
    bool has_memory = field->levels && cost && distance;
    if (has_memory) {
        mark_obstacles(field, border, cost);
        has_memory = measure_both_sides(field, cost, distance, reach_m);
    }
    if (has_memory)
        add_shapes(field);
    free(cost);
    free(distance);
    return has_memory;
}

void field_free(struct field *field)
{
    free(field->levels);
    *field = (struct field){0};
}

double field_distance(const struct field *field, wend_point point)
{
    size_t cell = wend_cell_at(&field->grid,
                               (wend_point){point.x + field->border_m, point.y + field->border_m});
    return field->level_m * (cell == WEND_OFF_GRID ? FIELD_LEVELS - 1 : field->levels[cell]);
}

bool field_blocks(const struct field *field, wend_point from, wend_point direction, double length)
{
    const wend_world *world = field->world;
    double resolution = world->grid.resolution;
    for (double along = 0; along < length;) {
        wend_point at = {from.x + along * direction.x, from.y + along * direction.y};
        size_t cell = wend_cell_at(&world->grid, at);
        if (cell == WEND_OFF_GRID)
            return !(world->flags & WEND_OFF_MAP_IS_FREE);
        if (world->cost[cell] == WEND_COST_LETHAL)
            return true;
        along += wend_max(field_distance(field, at) - resolution, resolution / 2);
    }
    return false;
}

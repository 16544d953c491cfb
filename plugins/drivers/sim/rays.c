#include "rays.h"

#include <wend/kit/footing.h>
#include <wend/kit/polygon.h>

enum { BUNDLE_RAYS = 64 };

/* To a hair beyond the cell's border. A ray that runs along a border, and crosses it only by a
 * rounding error in its direction, would otherwise be about to cross it for metres on end. */
static double distance_to_border(double position, double direction, int32_t cell, double size)
{
    const double hair = 1e-10;
    double border = (cell + (direction > 0)) * size + copysign(hair, direction);
    return direction == 0 ? INFINITY : (border - position) / direction;
}

/* A ray on its way through the cells. Once it has ended, `length` is the answer. */
struct walk {
    wend_point way;
    double length, range;
};

/* Leaps by the distance field in the open, and goes from cell to cell near anything solid. False
 * once the ray has ended. */
static inline bool walk_on(const wend_world *world, wend_point from, struct walk *walk)
{
    const double into_next_cell = 1e-9;
    const wend_grid *grid = &world->grid;
    if (!(walk->length < walk->range)) {
        walk->length = INFINITY;
        return false;
    }
    wend_point way = walk->way, at = {from.x + walk->length * way.x, from.y + walk->length * way.y};
    double scale = 1 / grid->resolution, column = at.x * scale, row = at.y * scale;
    if (!(column >= 0 && row >= 0 && column < grid->width && row < grid->height)) {
        walk->length = world->flags & WEND_OFF_MAP_IS_FREE ? INFINITY : walk->length;
        return false;
    }
    int32_t x = (int32_t)column, y = (int32_t)row;
    double leap = world->distance[wend_cell_index(grid, x, y)] - wend_distance_excess(world);
    if (leap > grid->resolution) {
        walk->length += leap;
        return true;
    }
    if (wend_is_solid(world, x, y))
        return false;
    double across = wend_min(distance_to_border(at.x, way.x, x, grid->resolution),
                             distance_to_border(at.y, way.y, y, grid->resolution));
    walk->length += into_next_cell + wend_max(across, 0);
    return true;
}

static double cast_through_cells(const wend_world *world, wend_point from, wend_point way,
                                 double range)
{
    struct walk walk = {way, 0, range};
    while (walk_on(world, from, &walk))
        continue;
    return walk.length;
}

/* Each step waits for a look-up that the last step chose. When rays take turns, the processor waits
 * for many at once. */
static void walk_together(const wend_world *world, wend_point from, struct walk *walks,
                          uint32_t count)
{
    const wend_world own = *world; /* which no store to a walk can change */
    struct walk *going[BUNDLE_RAYS];
    for (uint32_t i = 0; i < count; i++)
        going[i] = &walks[i];
    while (count > 0) {
        uint32_t kept = 0;
        for (uint32_t i = 0; i < count; i++) {
            going[kept] = going[i];
            kept += walk_on(&own, from, going[i]);
        }
        count = kept;
    }
}

/* A circle or an edge, as seen from the fan's origin. */
struct target {
    wend_point a, b;
    double radius;
    bool is_circle;
};

static double cast_at(const struct target *target, wend_point way)
{
    wend_point a = target->a, b = target->b;
    if (target->is_circle) {
        double along = a.x * way.x + a.y * way.y, across = a.x * way.y - a.y * way.x;
        double square = target->radius * target->radius - across * across;
        return square < 0 || along + sqrt(square) < 0 ? INFINITY
                                                      : wend_max(along - sqrt(square), 0);
    }
    double side_a = way.x * a.y - way.y * a.x, side_b = way.x * b.y - way.y * b.x;
    if (side_a * side_b > 0 || side_a == side_b)
        return INFINITY;
    double length = (a.x * b.y - a.y * b.x) / (side_b - side_a);
    return length >= 0 ? length : INFINITY;
}

/* Only the rays between two bearings can meet the target, which saves trying each on everything. */
static void cast_between(const struct fan *fan, const struct target *target, double from, double to,
                         float *lengths)
{
    for (int lap = 0; lap <= 1; lap++) {
        double shift = 2 * WEND_PI * lap;
        double first = fan->step > 0 ? wend_max(floor((from + shift) / fan->step), 0) : 0;
        double end =
            fan->step > 0 ? wend_min(floor((to + shift) / fan->step) + 2, fan->count) : fan->count;
        for (int64_t i = (int64_t)first; i < (int64_t)end; i++)
            lengths[i] = (float)wend_min(lengths[i], cast_at(target, fan->directions[i]));
    }
}

static void cast_at_shape(const struct fan *fan, wend_frame frame, const wend_shape *shape,
                          float *lengths)
{
    wend_polygon outline = shape->outline;
    if (outline.count == 0) {
        struct target circle = {
            .a = wend_into(frame, shape->centre), .radius = shape->radius, .is_circle = true};
        double distance = wend_norm(circle.a.x, circle.a.y),
               bearing = atan2(circle.a.y, circle.a.x);
        double half = distance > shape->radius ? asin(shape->radius / distance) : 2 * WEND_PI;
        cast_between(fan, &circle, bearing - half, bearing + half, lengths);
    }
    for (uint32_t i = 0; i < outline.count; i++) {
        struct target edge = {.a = wend_into(frame, outline.points[i]),
                              .b = wend_into(frame, outline.points[(i + 1) % outline.count])};
        double from = atan2(edge.a.y, edge.a.x), turn = wend_wrap(atan2(edge.b.y, edge.b.x) - from);
        cast_between(fan, &edge, from + wend_min(turn, 0), from + wend_max(turn, 0), lengths);
    }
}

void cast_fan(const wend_world *world, const struct fan *fan, float *lengths)
{
    wend_frame frame = wend_frame_of(fan->origin), turned = {0, 0, frame.cos, frame.sin};
    wend_point from = wend_position(fan->origin);
    for (uint32_t i = 0; i < fan->count; i++)
        lengths[i] = INFINITY;
    wend_box in_range = wend_box_grown((wend_box){from, from}, fan->range);
    for (uint32_t i = 0; i < world->shape_count; i++)
        if (wend_boxes_meet(in_range, world->shapes[i].bounds))
            cast_at_shape(fan, frame, &world->shapes[i], lengths);

    for (uint32_t first = 0; first < fan->count; first += BUNDLE_RAYS) {
        uint32_t count = fan->count - first < BUNDLE_RAYS ? fan->count - first : BUNDLE_RAYS;
        struct walk walks[BUNDLE_RAYS];
        for (uint32_t i = 0; i < count; i++)
            walks[i] = (struct walk){wend_out_of(turned, fan->directions[first + i]), 0,
                                     wend_min(lengths[first + i], fan->range)};
        walk_together(world, from, walks, count);
        for (uint32_t i = 0; i < count; i++) {
            double length = wend_min(lengths[first + i], walks[i].length);
            lengths[first + i] = length <= fan->range ? (float)length : INFINITY;
        }
    }
}

static double ray_to_shape(const wend_shape *shape, wend_frame ray)
{
    const wend_point ahead = {1, 0};
    wend_polygon outline = shape->outline;
    if (outline.count == 0) {
        struct target circle = {
            .a = wend_into(ray, shape->centre), .radius = shape->radius, .is_circle = true};
        return cast_at(&circle, ahead);
    }
    double nearest = INFINITY;
    for (uint32_t i = 0; i < outline.count; i++) {
        struct target edge = {.a = wend_into(ray, outline.points[i]),
                              .b = wend_into(ray, outline.points[(i + 1) % outline.count])};
        nearest = wend_min(nearest, cast_at(&edge, ahead));
    }
    return nearest;
}

double cast_ray(const wend_world *world, wend_point from, wend_point way, double range)
{
    wend_frame ray = {from.x, from.y, way.x, way.y};
    wend_box passed =
        wend_box_with((wend_box){from, from}, wend_out_of(ray, (wend_point){range, 0}));
    double length = INFINITY;
    for (uint32_t i = 0; i < world->shape_count; i++)
        if (wend_boxes_meet(passed, world->shapes[i].bounds))
            length = wend_min(length, ray_to_shape(&world->shapes[i], ray));
    length = wend_min(length, cast_through_cells(world, from, way, wend_min(length, range)));
    return length <= range ? length : INFINITY;
}

/* How far along a stretch within its cell a block is met: from 0 to 1, or infinity. */
static double cast_at_patch(const wend_world *world, uint32_t patch, wend_vector a, wend_vector b)
{
    const wend_patch *block = wend_patch_of(world->surface, patch);
    double tilt = (fabsf(block->rise_x) + fabsf(block->rise_y)) * world->grid.resolution;
    if (wend_min(a.z, b.z) > block->z + tilt || wend_max(a.z, b.z) < block->bottom - tilt)
        return INFINITY;
    double over_a = a.z - wend_ground_height(world, patch, (wend_point){a.x, a.y});
    double over_b = b.z - wend_ground_height(world, patch, (wend_point){b.x, b.y});
    if (over_a > 0)
        return over_b <= 0 ? over_a / (over_a - over_b) : INFINITY;
    double bottom = block->bottom;
    if (a.z >= bottom)
        return 0;
    return b.z >= bottom ? (bottom - a.z) / (b.z - a.z) : INFINITY;
}

double cast_at_surface(const wend_world *world, wend_vector from, wend_vector way, double range)
{
    const double into_next_cell = 1e-6;
    const wend_grid *grid = &world->grid;
    const uint32_t *first = world->surface->first_patch;
    for (double length = 0; length < range;) {
        wend_vector at = wend_along(from, way, length);
        size_t cell = wend_cell_at(grid, (wend_point){at.x, at.y});
        if (cell == WEND_OFF_GRID)
            break;
        int32_t x = (int32_t)(at.x / grid->resolution), y = (int32_t)(at.y / grid->resolution);
        double across = wend_clamp(wend_min(distance_to_border(at.x, way.x, x, grid->resolution),
                                            distance_to_border(at.y, way.y, y, grid->resolution)),
                                   0, range - length);
        double nearest = INFINITY;
        for (uint32_t i = first[cell]; i < first[cell + 1]; i++)
            nearest = wend_min(nearest, cast_at_patch(world, i, at, wend_along(at, way, across)));
        if (isfinite(nearest))
            return length + nearest * across;
        length += across + into_next_cell;
    }
    return INFINITY;
}

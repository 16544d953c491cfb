#include "overlap.h"

#include <wend/kit/grid.h>

/* The right-hand outline of a rounded convex polygon, walked from the bottom up: an arc round each
 * corner, then the next edge pushed out by the radius. Mirrored, it serves for the left. */
struct flank {
    wend_polygon convex;
    double mirror, radius;
    uint32_t at;
    wend_point corner, edge_from, edge_to;
    double slope;
    wend_point peak; /* the point farthest out */
};

static wend_point flank_point(const struct flank *flank, uint32_t index)
{
    return (wend_point){flank->convex.points[index].x * flank->mirror,
                        flank->convex.points[index].y};
}

static void flank_climb(struct flank *flank)
{
    uint32_t last = flank->convex.count - 1;
    flank->corner = flank_point(flank, flank->at);
    if (flank->mirror > 0)
        flank->at = flank->at == last ? 0 : flank->at + 1;
    else
        flank->at = flank->at == 0 ? last : flank->at - 1;

    wend_point next = flank_point(flank, flank->at);
    double run = next.x - flank->corner.x, rise = next.y - flank->corner.y;
    if (rise <= 0) {
        flank->edge_from.y = flank->edge_to.y = INFINITY;
        return;
    }
    double push = flank->radius / wend_norm(run, rise);
    flank->edge_from = (wend_point){flank->corner.x + push * rise, flank->corner.y - push * run};
    flank->edge_to = (wend_point){next.x + push * rise, next.y - push * run};
    flank->slope = run / rise;
}

static struct flank flank_of(wend_polygon convex, double radius, double mirror)
{
    struct flank flank = {.convex = convex, .mirror = mirror, .radius = radius};
    wend_point bottom = flank.peak = flank_point(&flank, 0);
    for (uint32_t i = 1; i < convex.count; i++) {
        wend_point point = flank_point(&flank, i);
        if (point.y < bottom.y || (point.y == bottom.y && point.x > bottom.x)) {
            bottom = point;
            flank.at = i;
        }
        if (point.x > flank.peak.x)
            flank.peak = point;
    }
    flank.peak.x += radius;
    flank_climb(&flank);
    return flank;
}

/* How far out the flank gets between two heights. Each call's are above the last one's. */
static inline double flank_extent(struct flank *flank, double low, double high)
{
    double y = wend_clamp(flank->peak.y, low, high);
    while (y > flank->edge_to.y)
        flank_climb(flank);
    if (y >= flank->edge_from.y) {
        /* The slope of a level edge is all rounding error, so the peak caps it. */
        double x = flank->edge_from.x + (y - flank->edge_from.y) * flank->slope;
        return wend_min(x, flank->peak.x);
    }
    double rise = y - flank->corner.y;
    return flank->corner.x + sqrt(wend_max(flank->radius * flank->radius - rise * rise, 0));
}

static bool has_solid_cell(const uint64_t *row, uint32_t first, uint32_t last)
{
    uint64_t mask = UINT64_MAX << first % 64;
    for (uint32_t word = first / 64; word < last / 64; word++) {
        if (row[word] & mask)
            return true;
        mask = UINT64_MAX;
    }
    return row[last / 64] & mask & UINT64_MAX >> (63 - last % 64);
}

static bool touches_cells(const wend_world *world, wend_polygon convex, double radius, wend_box box)
{
    wend_rect cells = wend_cells_under(&world->grid, box);
    if (wend_rect_is_empty(cells))
        return false;
    double size = world->grid.resolution, scale = 1 / size, edge = world->grid.width - 0.5;
    struct flank right = flank_of(convex, radius, 1), left = flank_of(convex, radius, -1);
    for (int32_t y = cells.y0; y < cells.y1; y++) {
        /* Most rows hold nothing under the whole box, and need no geometry. */
        const uint64_t *row = world->solid + (size_t)y * world->solid_stride;
        if (!has_solid_cell(row, (uint32_t)cells.x0, (uint32_t)cells.x1 - 1))
            continue;
        double from = -flank_extent(&left, y * size, (y + 1) * size) * scale;
        double to = flank_extent(&right, y * size, (y + 1) * size) * scale;
        if (to >= 0 && from < world->grid.width &&
            has_solid_cell(row, (uint32_t)wend_clamp(from, 0, edge),
                           (uint32_t)wend_clamp(to, 0, edge)))
            return true;
    }
    return false;
}

double wend_shape_gap(const wend_shape *shape, wend_polygon convex, double enough)
{
    wend_polygon outline = shape->outline;
    if (outline.count == 0)
        return wend_convex_gap(convex, (wend_polygon){&shape->centre, 1}, enough + shape->radius) -
               shape->radius;

    wend_box near = wend_box_grown(wend_polygon_bounds(convex), wend_max(enough, 0));
    double gap = enough;
    for (uint32_t i = 0, previous = outline.count - 1; i < outline.count; previous = i++) {
        wend_point edge[2] = {outline.points[previous], outline.points[i]};
        if (wend_boxes_meet(near, wend_box_with((wend_box){edge[0], edge[0]}, edge[1])))
            gap = wend_min(gap, wend_convex_gap(convex, (wend_polygon){edge, 2}, gap));
    }
    if (gap > 0 && wend_polygon_contains(outline, convex.points[0]))
        return wend_polygon_distance(outline, convex.points[0]);
    return gap;
}

bool wend_convex_touches(const wend_world *world, wend_polygon convex, double radius)
{
    wend_box box = wend_box_grown(wend_polygon_bounds(convex), radius);
    wend_point far = wend_grid_box(&world->grid).max;
    bool on_map = box.min.x >= 0 && box.min.y >= 0 && box.max.x <= far.x && box.max.y <= far.y;
    if (!on_map && !(world->flags & WEND_OFF_MAP_IS_FREE))
        return true;

    /* A hair more than the radius, so that a lower bound never passes for a touch. */
    double enough = radius + 1e-9;
    for (uint32_t i = 0; i < world->shape_count; i++)
        if (wend_boxes_meet(box, world->shapes[i].bounds) &&
            wend_shape_gap(&world->shapes[i], convex, enough) <= radius)
            return true;
    return touches_cells(world, convex, radius, box);
}

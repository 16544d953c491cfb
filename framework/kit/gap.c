#include "overlap.h"

#include <wend/kit/collision.h>
#include <wend/kit/grid.h>

static double gap_to_edge(const wend_world *world, wend_box box)
{
    if (world->flags & WEND_OFF_MAP_IS_FREE)
        return INFINITY;
    wend_point far = wend_grid_box(&world->grid).max;
    return wend_min(wend_min(box.min.x, box.min.y), wend_min(far.x - box.max.x, far.y - box.max.y));
}

/* The first solid cell of a row from `x` on, or at least `end`. It skips a word at a time. */
static int32_t next_solid(const uint64_t *row, int32_t x, int32_t end)
{
    for (; x < end; x = (x | 63) + 1) {
        uint64_t ahead = row[x / 64] >> x % 64;
        if (ahead)
            return x + __builtin_ctzll(ahead);
    }
    return end;
}

static double gap_to_cells(const wend_world *world, wend_polygon convex, wend_box box, double gap)
{
    double size = world->grid.resolution;
    wend_rect cells = wend_cells_under(&world->grid, wend_box_grown(box, wend_max(gap, 0)));
    for (int32_t y = cells.y0; y < cells.y1; y++) {
        const uint64_t *row = world->solid + (size_t)y * world->solid_stride;
        for (int32_t x = cells.x0; (x = next_solid(row, x, cells.x1)) < cells.x1; x++) {
            wend_point square[4] = {{x * size, y * size},
                                    {(x + 1) * size, y * size},
                                    {(x + 1) * size, (y + 1) * size},
                                    {x * size, (y + 1) * size}};
            if (wend_boxes_meet(wend_box_grown(box, wend_max(gap, 0)),
                                (wend_box){square[0], square[2]}))
                gap = wend_min(gap, wend_convex_gap(convex, (wend_polygon){square, 4}, gap));
        }
    }
    return gap;
}

double wend_gap(const wend_world *world, const wend_body *body, wend_pose pose, double limit)
{
    wend_frame frame = wend_frame_of(pose);
    if (wend_room(&(wend_collider){world, body, 0}, frame) >= limit)
        return limit;

    double gap = limit + body->rounding;
    for (uint32_t index = 0; index < body->piece_count; index++) {
        wend_point corners[WEND_MAX_FOOTPRINT_CORNERS];
        wend_polygon piece = wend_body_piece(body, index), convex = {corners, piece.count};
        for (uint32_t i = 0; i < piece.count; i++)
            corners[i] = wend_out_of(frame, piece.points[i]);

        wend_box box = wend_polygon_bounds(convex);
        gap = gap_to_cells(world, convex, box, wend_min(gap, gap_to_edge(world, box)));
        for (uint32_t i = 0; i < world->shape_count; i++)
            if (wend_boxes_meet(wend_box_grown(box, wend_max(gap, 0)), world->shapes[i].bounds))
                gap = wend_min(gap, wend_shape_gap(&world->shapes[i], convex, gap));
    }
    return gap - body->rounding;
}

static const double OUTLINE_STEP_M = 0.002;

/* An edge that slides along itself gains nothing, whatever the rounding. */
static const double ROUNDING_M = 1e-6;

struct step {
    const wend_world *world;
    const wend_robot *robot;
    wend_frame from, to;
};

/* `own` is a point of the outline, in the robot's frame. */
static bool enters_solid(const struct step *step, wend_point own)
{
    wend_point point = wend_out_of(step->to, own);
    size_t cell = wend_cell_at(&step->world->grid, point);
    if (cell != WEND_OFF_GRID && step->world->distance[cell] > wend_distance_excess(step->world))
        return false;
    return wend_footprint_distance(step->robot, wend_into(step->from, point)) > ROUNDING_M &&
           wend_convex_touches(step->world, (wend_polygon){&point, 1}, 0);
}

static bool rim_enters_solid(const struct step *step, wend_point centre, double radius)
{
    int count = 1 + (int)(2 * WEND_PI * radius / OUTLINE_STEP_M);
    for (int i = 0; i < count; i++) {
        double angle = 2 * WEND_PI * i / count;
        if (enters_solid(
                step, (wend_point){centre.x + radius * cos(angle), centre.y + radius * sin(angle)}))
            return true;
    }
    return false;
}

static bool edge_enters_solid(const struct step *step, wend_point a, wend_point b)
{
    int count = 1 + (int)(wend_distance(a, b) / OUTLINE_STEP_M);
    for (int i = 0; i < count; i++)
        if (enters_solid(
                step, (wend_point){a.x + (b.x - a.x) * i / count, a.y + (b.y - a.y) * i / count}))
            return true;
    return false;
}

enum { MOST_NEAR_SHAPES = 64 };

/* The same world within `box`, but without the shapes elsewhere, which every point would pass. */
static wend_world narrowed(const wend_world *world, wend_box box, wend_shape *near)
{
    wend_world part = {sizeof part,
                       world->flags,
                       world->grid,
                       .solid = world->solid,
                       .solid_stride = world->solid_stride,
                       .distance = world->distance,
                       .shapes = near};
    for (uint32_t i = 0; i < world->shape_count; i++) {
        if (!wend_boxes_meet(box, world->shapes[i].bounds))
            continue;
        if (part.shape_count == MOST_NEAR_SHAPES) {
            part.shapes = world->shapes;
            part.shape_count = world->shape_count;
            break;
        }
        near[part.shape_count++] = world->shapes[i];
    }
    return part;
}

static wend_box box_round(const wend_robot *robot, wend_pose pose)
{
    double reach = wend_norm(robot->centre.x, robot->centre.y) + robot->radius;
    for (uint32_t i = 0; i < robot->footprint.count; i++)
        reach = wend_max(reach, wend_distance(robot->footprint.points[i], (wend_point){0}));
    return wend_box_grown((wend_box){wend_position(pose), wend_position(pose)}, reach);
}

bool wend_gains_overlap(const wend_world *world, const wend_robot *robot, wend_pose from,
                        wend_pose to)
{
    wend_shape near[MOST_NEAR_SHAPES];
    wend_world part = narrowed(world, box_round(robot, to), near);
    struct step step = {&part, robot, wend_frame_of(from), wend_frame_of(to)};
    wend_polygon outline = robot->footprint;
    if (outline.count == 0)
        return rim_enters_solid(&step, robot->centre, robot->radius);
    for (uint32_t i = 0; i < outline.count; i++)
        if (edge_enters_solid(&step, outline.points[i], outline.points[(i + 1) % outline.count]))
            return true;
    return false;
}

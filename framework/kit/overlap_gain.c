/* Whether a step covers solid ground anew, judged at points all along the robot's outline. */
#include "overlap.h"

#include <wend/kit/collision.h>
#include <wend/kit/grid.h>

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

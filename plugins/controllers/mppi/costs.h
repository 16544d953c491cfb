/* The stages that price a step. Each adds a rate, on a scale where standing still costs 1. */
#ifndef MPPI_COSTS_H
#define MPPI_COSTS_H

#include "lanes.h"

/* For each metre of overlap. At 2 mm, it is as bad as not moving. */
#define CONTACT_COST 500.0F

/* For each m/s over a speed zone's limit. */
#define SPEEDING_COST 20.0F

/* For each unit of a control: enough to let go of a correction that does no good. */
#define EFFORT_COST 0.05F

/* Nearer to the stop than this, no time is being lost. */
#define ARRIVED_M 0.005F

/* Cutting a corner earns nothing, so on a free course the best plan is to follow it. */
static inline void price_progress(const struct model *model, struct lanes *lanes, int i)
{
    float lost = most(1 - lanes->headway[i] / (lanes->due_speed[i] + TINY), 0);
    lost = model->stop - lanes->along[i] > ARRIVED_M ? least(lost, 2) : 0;
    float effort = fabsf(lanes->controls[SLOWING][i]) + fabsf(lanes->controls[OFFSET][i]) +
                   fabsf(lanes->controls[SKEW][i]);
    lanes->cost[i] += lost + model->path_weight * fabsf(lanes->left[i]) + EFFORT_COST * effort;
}

static inline void enter_grid(const struct field *field, struct lanes *lanes, int i)
{
    lanes->grid_x[i] = field->x + lanes->x[i] * field->per_metre;
    lanes->grid_y[i] = field->y + lanes->y[i] * field->per_metre;
}

/* The cell under a point of the body, or the nearest one on the grid. */
static inline void pick_cell(const struct field *field, struct lanes *lanes, int i, float body_x,
                             float body_y)
{
    float ahead = body_x * field->per_metre, left = body_y * field->per_metre;
    float x = lanes->grid_x[i] + ahead * lanes->cos[i] - left * lanes->sin[i];
    float y = lanes->grid_y[i] + ahead * lanes->sin[i] + left * lanes->cos[i];
    lanes->index[i] = (int32_t)between(y, 0, (float)(field->height - 1)) * field->width +
                      (int32_t)between(x, 0, (float)(field->width - 1));
}

/* The discs and the course each give a least gap for the footprint. The discs overstate the
 * body by centimetres, but the course was measured exactly, and that is what gets through doors.
 * An overlap is paid for to the end, so that nothing is gained by passing through a wall. */
static inline void price_obstacles(const struct model *model, struct lanes *lanes, int i)
{
    float by_discs = lanes->distance[i] - model->field.excess - model->disc_radius;
    float by_course = lanes->station.gap[i] - lanes->deviation[i];
    float shortfall = lanes->station.wanted_gap[i] - most(by_discs, by_course);
    float crowding = most(shortfall, 0) * model->per_clearance;
    lanes->deepest[i] = most(lanes->deepest[i], -most(by_discs, by_course + model->slack));
    lanes->cost[i] +=
        model->obstacle_weight * crowding * crowding + CONTACT_COST * lanes->deepest[i];
}

static inline void price_speeding(const struct model *model, struct lanes *lanes, int i)
{
    float limit = model->field.speed_limit[lanes->index[i]];
    float excess = most(norm(lanes->speed[i], lanes->lateral_speed[i]) - limit, 0);
    lanes->cost[i] += limit > 0 ? SPEEDING_COST * excess : 0;
}

/* The row of discs lies along an axis of the body, so the nearest point of it is a clamp away. */
static inline void price_mover(const struct model *model, struct lanes *lanes, int i,
                               struct mover mover)
{
    uint32_t last = model->disc_count - 1;
    float x = mover.x - lanes->x[i], y = mover.y - lanes->y[i];
    float ahead = x * lanes->cos[i] + y * lanes->sin[i];
    float left = y * lanes->cos[i] - x * lanes->sin[i];
    float gap = norm(ahead - between(ahead, model->disc_x[0], model->disc_x[last]),
                     left - between(left, model->disc_y[0], model->disc_y[last])) -
                model->disc_radius - mover.radius;
    float crowding = most(1 - gap * model->per_mover_clearance, 0);
    lanes->cost[i] += model->mover_weight * crowding * crowding + CONTACT_COST * most(-gap, 0);
}

#endif

#include "joins.h"

#include <float.h>
#include <wend/kit/grid.h>

/* Joins reach past the nearest sites, to have room to line up: this many sites, and for a robot
 * that cannot turn on the spot this many radii. */
static const double REACH_SITES = 2.5, REACH_RADII = 1.2;

enum { CANDIDATES = 2 };

struct joins joins_for(const struct model *model, const struct lattice *lattice,
                       const wend_world *world)
{
    const struct settings *settings = model->settings;
    const wend_robot *robot = &model->robot;
    struct joins joins = {.model = model, .collider = wend_planning_collider(world, &model->body)};

    /* These costs only choose the candidates, which then pay what the model asks. */
    wend_steering steering = wend_steering_for(robot);
    double forward = settings->forward ? settings->forward_cost : 1 / FLT_EPSILON;
    steering.costs.reverse =
        settings->reverse_cost / forward * robot->max_speed / robot->max_reverse_speed;
    steering.costs.cusp = model->stop_time * robot->max_speed;
    steering.costs.lateral = settings->lateral_cost / forward;
    if (model->may_pivot || steering.kind == WEND_STEER_STRAIGHT)
        joins.steerings[joins.steering_count++] = steering;

    steering.kind =
        robot->reverse && !model->may_pivot ? WEND_STEER_REEDS_SHEPP : WEND_STEER_DUBINS;
    steering.radius = robot->min_turning_radius > 0 ? robot->min_turning_radius : lattice->spacing;
    if (!model->may_pivot || joins.steerings[0].kind != WEND_STEER_STRAIGHT)
        joins.steerings[joins.steering_count++] = steering;
    joins.reach = wend_max(REACH_SITES * lattice->spacing,
                           model->may_pivot ? 0 : REACH_RADII * steering.radius);
    return joins;
}

bool joins_span(const struct joins *joins, wend_pose start, wend_pose goal)
{
    return wend_pose_distance(start, goal) <= 2 * joins->reach;
}

bool join_add_edge(const struct joins *joins, wend_steer_query ends, uint32_t to,
                   struct edges *edges)
{
    if (!WEND_RESERVE(edges->items, edges->capacity, edges->count + 1))
        return false;
    double turn = ends.any_heading ? 0 : fabs(wend_wrap(ends.to.yaw - ends.from.yaw));
    double least = wend_max(wend_pose_distance(ends.from, ends.to) * joins->model->least_per_metre,
                            turn * joins->model->least_per_radian);
    edges->items[edges->count++] = (struct edge){to, JOIN, (float)least, false};
    return true;
}

static bool stays_on_map(const wend_grid *grid, wend_frame from, wend_motion motion)
{
    wend_box map = wend_grid_box(grid);
    double length = wend_motion_length(motion);
    for (double done = 0; done < length;) {
        wend_frame at =
            done > 0 ? wend_frame_after(from, wend_motion_scaled(motion, done / length)) : from;
        double to_edge =
            wend_min(wend_min(at.x, map.max.x - at.x), wend_min(at.y, map.max.y - at.y));
        if (to_edge < WEND_SKIN_M)
            return false;
        done += to_edge;
    }
    return true;
}

bool is_passable(const wend_collider *collider, wend_frame from, wend_motion motion)
{
    return stays_on_map(&collider->world->grid, from, motion) &&
           wend_motion_is_free(collider, from, motion);
}

/* With soft costs. Infinite if it is blocked, or sure to cost `bound` or more. */
static double price_curve(const struct joins *joins, const wend_steer_query *query,
                          const wend_curve *curve, double bound)
{
    double cost = 0;
    for (uint32_t i = 0; i < curve->count; i++) {
        cost += model_cost(joins->model, curve->motions[i]);
        if (i > 0 &&
            wend_motion_gear(curve->motions[i - 1]) * wend_motion_gear(curve->motions[i]) < 0)
            cost += joins->model->stop_time;
    }
    if (joins->ground_factor) {
        double factor = cost < bound ? joins->ground_factor(joins, query, curve) : INFINITY;
        return isinf(factor) ? INFINITY : cost * factor;
    }
    wend_frame at = wend_frame_of(query->from);
    for (uint32_t i = 0; i < curve->count; i++) {
        wend_motion motion = curve->motions[i];
        if (cost >= bound || !is_passable(&joins->collider, at, motion))
            return INFINITY;
        cost += wend_soft_cost_along(joins->collider.world, at, motion, model_toll(joins->model));
        at = wend_frame_after(at, motion);
    }
    return cost;
}

static wend_curve cheapest_join(const struct joins *joins, const wend_steer_query *query)
{
    wend_curve best = {.cost = INFINITY};
    for (uint32_t kind = 0; kind < joins->steering_count; kind++) {
        wend_shortlist list;
        wend_steer_shortlist(&joins->steerings[kind], query, CANDIDATES, INFINITY, &list);
        for (wend_curve *curve = list.curves; curve < list.curves + list.count; curve++) {
            curve->cost = price_curve(joins, query, curve, best.cost);
            if (curve->cost < best.cost)
                best = *curve;
        }
    }
    return best;
}

float join_cost(const struct joins *joins, wend_steer_query ends)
{
    return (float)cheapest_join(joins, &ends).cost;
}

bool join_append(const struct joins *joins, wend_steer_query ends, wend_trajectory *path)
{
    wend_curve curve = cheapest_join(joins, &ends);
    return wend_append_curve(path, &curve);
}

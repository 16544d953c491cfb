#include "heuristic.h"

#include "timing.h"

#include <stdlib.h>
#include <wend/kit/grid.h>
#include <wend/kit/memory.h>

/* The most that a metre in a speed zone counts for in a guide, on top of itself. */
static const double MOST_DELAY = 15;

static double seconds_per_metre(const struct model *model)
{
    return (1 + model->settings->length_cost) / model->robot->max_speed;
}

static uint8_t delay_at(const struct model *model, const wend_world *world, size_t cell)
{
    const struct settings *settings = model->settings;
    if (wend_cost_blocks(world, world->cost[cell]))
        return WEND_COST_MAX_SOFT;
    double limit = world->speed_limit[cell];
    double metres = settings->soft_cost * wend_soft_cost(world->cost[cell]) +
                    (limit > 0 ? wend_max(model->robot->max_speed / limit - 1, 0) : 0);
    return (uint8_t)(WEND_COST_MAX_SOFT *
                     wend_min(metres / (1 + settings->length_cost) / MOST_DELAY, 1));
}

bool heuristic_prepare(struct heuristic *heuristic, const struct model *model,
                       const wend_world *world, wend_rect changed)
{
    const struct settings *settings = model->settings;
    wend_guide_options options = {settings->soft_cost / (1 + settings->length_cost),
                                  WEND_USUAL_SQUEEZE_COST};
    wend_world seen = *world;
    if (world->speed_limit) {
        if (!heuristic->delays)
            changed = wend_grid_rect(&world->grid);
        if (!WEND_RESERVE(heuristic->delays, heuristic->delay_capacity,
                          wend_cell_count(&world->grid)))
            return false;
        for (int32_t y = changed.y0; y < changed.y1; y++)
            for (int32_t x = changed.x0; x < changed.x1; x++) {
                size_t cell = wend_cell_index(&world->grid, x, y);
                heuristic->delays[cell] = delay_at(model, world, cell);
            }
        seen.cost = heuristic->delays;
        options.cost_weight = MOST_DELAY;
    }
    return wend_guide_map_update(&heuristic->map, &seen, &model->body, options, changed);
}

/* Waypoints are sought in the order given, so only those from `first` on are candidates. */
static struct outlook best_way(struct heuristic *heuristic, wend_point point, uint32_t first,
                               wend_point *towards)
{
    const struct model *model = heuristic->model;
    double pace = seconds_per_metre(model);
    struct outlook best = {TO_GOAL, wend_guide_cost(&heuristic->guides[TO_GOAL], point, towards)};
    for (uint32_t i = first; i < model->waypoint_count && isfinite(best.distance); i++) {
        if (!(heuristic->sought >> i & 1))
            continue;
        wend_point next = point;
        struct outlook by_way = {i, wend_guide_cost(&heuristic->guides[i], point, &next),
                                 heuristic->onward[i]};
        if (by_way.distance * pace + by_way.later < best.distance * pace + best.later) {
            best = by_way;
            *towards = next;
        }
    }
    return best;
}

bool heuristic_aim(struct heuristic *heuristic, const struct model *model, wend_pose start,
                   const wend_goal *goal, uint32_t passed)
{
    heuristic->model = model;
    heuristic->goal_speed = wend_min(fabs(goal->speed), model->robot->max_speed);
    heuristic->sought = 0;
    if (!wend_guide_aim_at(&heuristic->guides[TO_GOAL], &heuristic->map, goal->pose,
                           goal->flags & WEND_GOAL_ANY_HEADING, start))
        return false;
    for (uint32_t i = model->waypoint_count; i-- > 0;) {
        const struct waypoint *waypoint = &model->waypoints[i];
        if (passed >> i & 1 ||
            wend_cell_at(&model->collider.world->grid, waypoint->at) == WEND_OFF_GRID)
            continue;
        wend_point towards;
        struct outlook onward = best_way(heuristic, waypoint->at, i + 1, &towards);
        if (isinf(onward.distance))
            continue;
        if (!wend_guide_aim(&heuristic->guides[i], &heuristic->map, waypoint->at, 0,
                            wend_position(start)))
            return false;
        heuristic->onward[i] =
            onward.distance * seconds_per_metre(model) + onward.later - waypoint->reward;
        heuristic->sought |= 1U << i;
    }
    return true;
}

struct outlook heuristic_outlook(struct heuristic *heuristic, wend_frame frame, uint32_t passed)
{
    uint32_t first = 0;
    while ((passed & heuristic->sought) >> first)
        first++;
    wend_point point = wend_guide_point(&heuristic->map, frame), towards = point;
    struct outlook outlook = best_way(heuristic, point, first, &towards);
    outlook.later += model_rewards(heuristic->model, ~passed);
    double length = wend_distance(point, towards);
    if (length > 0)
        outlook.bearing = wend_into((wend_frame){0, 0, frame.cos / length, frame.sin / length},
                                    (wend_point){towards.x - point.x, towards.y - point.y});
    return outlook;
}

static double turning_metres(const struct model *model, const struct outlook *outlook,
                             const struct moment *moment)
{
    wend_point bearing = outlook->bearing;
    wend_twist way = moment->direction;
    double backing = model->steerings[0].costs.reverse - 1;
    if (moment->speed > 0) {
        double cosine = bearing.x * way.speed + bearing.y * way.lateral_speed;
        double turning = wend_turning_detour((model->radius + model->wide_radius) / 2, cosine);
        return turning + wend_min(backing * wend_max(-way.speed, 0) * outlook->distance,
                                  model->steerings[0].costs.cusp + model->wide_radius);
    }
    if (model->uses[BLEND])
        return 0;
    double forward = wend_turning_detour(model->radius, bearing.x);
    return model->may_reverse ? wend_min(forward, wend_turning_detour(model->radius, -bearing.x) +
                                                      backing * outlook->distance)
                              : forward;
}

double heuristic_seconds(const struct heuristic *heuristic, const struct outlook *outlook,
                         const struct moment *moment)
{
    const struct model *model = heuristic->model;
    const wend_robot *robot = model->robot;
    double share = model->settings->accel_scale;
    struct piece drive = {
        .extent =
            outlook->distance + wend_min(turning_metres(model, outlook, moment), outlook->distance),
        .limit = robot->max_speed,
        .trim = INFINITY,
        .accel = share * robot->max_accel,
        .decel = share * robot->max_decel,
        .entry = wend_min(moment->speed, robot->max_speed),
        .exit = outlook->guide == TO_GOAL ? heuristic->goal_speed : robot->max_speed};
    /* Where the way is too short to change speed in, the change itself takes the time. */
    double squares = drive.exit * drive.exit - drive.entry * drive.entry;
    drive.extent =
        wend_max(drive.extent, squares / (2 * (squares > 0 ? drive.accel : -drive.decel)));
    time_piece(&drive);
    return drive.duration + drive.extent * model->settings->length_cost / robot->max_speed +
           outlook->later;
}

wend_point heuristic_target(struct heuristic *heuristic, uint32_t guide, wend_frame frame)
{
    enum { MOST_HOPS = 8 };
    wend_point from = wend_guide_point(&heuristic->map, frame), at = from;
    for (int i = 0; i < MOST_HOPS && wend_distance(from, at) < 0.7 * heuristic->model->reach; i++)
        wend_guide_cost(&heuristic->guides[guide], at, &at);
    return wend_into(frame, at);
}

bool heuristic_ran_out_of_memory(const struct heuristic *heuristic)
{
    bool ran_out = heuristic->guides[TO_GOAL].ran_out_of_memory;
    for (uint32_t i = 0; i < MAX_WAYPOINTS; i++)
        ran_out |= heuristic->sought >> i & 1 && heuristic->guides[i].ran_out_of_memory;
    return ran_out;
}

void heuristic_forget(struct heuristic *heuristic)
{
    for (size_t i = 0; i < WEND_COUNT(heuristic->guides); i++)
        wend_guide_forget(&heuristic->guides[i]);
}

void heuristic_free(struct heuristic *heuristic)
{
    for (size_t i = 0; i < WEND_COUNT(heuristic->guides); i++)
        wend_guide_free(&heuristic->guides[i]);
    wend_guide_map_free(&heuristic->map);
    free(heuristic->delays);
}

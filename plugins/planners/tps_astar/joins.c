#include "joins.h"

#include "movers.h"
#include "timing.h"

#include <wend/kit/dynamics.h>
#include <wend/kit/grid.h>
#include <wend/kit/path.h>

/* A change has to save this much, and a pass this share of the whole for another to follow. */
static const double LEAST_GAIN_S = 0.005, LEAST_PASS_GAIN = 0.005;

/* Each shortcut tried from a place spans this share of the one before. */
static const double SPAN_RATIO = 0.65;

void joins_begin(struct joins *joins, const struct model *model, const wend_goal *goal)
{
    const wend_robot *robot = model->robot;
    double most = wend_min(goal->speed < 0 ? robot->max_reverse_speed : robot->max_speed,
                           wend_speed_limit_at(model->collider.world, wend_position(goal->pose)));
    joins->model = model;
    joins->goal = *goal;
    joins->goal.speed = wend_clamp(goal->speed, -most, most);
    joins->best_cost = INFINITY;
    joins->best.ran_out_of_memory = joins->draft.ran_out_of_memory = false;
}

static bool has_any_heading(const struct joins *joins)
{
    return joins->goal.flags & WEND_GOAL_ANY_HEADING;
}

/* Demands the goal's speed of the last piece. False if that moves the wrong way for it. */
static bool pin_arrival(const struct joins *joins, struct piece *last)
{
    const double aligned = 0.9999;
    double speed = joins->goal.speed;
    last->most_exit = fabs(speed);
    /* A zone next to the goal's own cell may hold it lower. */
    last->least_exit = last->last.turn_rate == 0 ? wend_min(fabs(speed), last->limit) : fabs(speed);
    if (speed == 0)
        return true;
    if (last->motion.glides && has_any_heading(joins))
        return wend_twist_speed(last->last) > aligned;
    return last->last.speed * wend_sign(speed) > aligned;
}

/* Makes the draft the best route, if it can be driven and is better. */
static bool adopt_draft(struct joins *joins)
{
    struct route *draft = &joins->draft;
    if (draft->count == 0 || !pin_arrival(joins, &draft->pieces[draft->count - 1]) ||
        !time_route(draft))
        return false;
    double cost = route_cost(draft) + model_rewards(joins->model, ~route_waypoints(draft));
    if (!(cost < joins->best_cost - LEAST_GAIN_S) || !movers_let_pass(joins->model, draft))
        return false;
    struct route beaten = joins->best;
    joins->best = *draft;
    joins->best_cost = cost;
    *draft = beaten;
    return true;
}

static bool begin_draft(struct joins *joins, const struct route *from, size_t count)
{
    route_restart(&joins->draft, from->start);
    return route_add_part(&joins->draft, joins->model, from, 0, count);
}

static bool draft_motion(struct joins *joins, wend_motion motion)
{
    return route_add(&joins->draft, joins->model, motion, joins_spacing(joins->model));
}

static bool draft_curve(struct joins *joins, const wend_curve *curve)
{
    for (uint32_t i = 0; i < curve->count; i++)
        if (!draft_motion(joins, curve->motions[i]))
            return false;
    return true;
}

static void release_draft(struct joins *joins, size_t first, size_t last)
{
    for (size_t i = first; i < last; i++)
        release_piece(&joins->draft.pieces[i]);
}

/* The most that a steering's curve can cost, for it to be driven within this many seconds' cost. */
static double metres_within(const struct model *model, double seconds)
{
    return seconds * model->robot->max_speed;
}

static void add_finishes(const struct joins *joins, wend_steer_query query, double run_up,
                         double bound, uint32_t tries, struct finishes *finishes)
{
    const struct model *model = joins->model;
    wend_frame from = wend_frame_of(query.from);
    for (uint32_t kind = 0; kind < model->steering_count; kind++) {
        wend_shortlist list;
        wend_steer_shortlist(&model->steerings[kind], &query, tries, bound, &list);
        for (uint32_t i = 0; i < list.count; i++) {
            finishes->least_metres = wend_min(finishes->least_metres, list.curves[i].cost);
            if (wend_curve_is_free(&model->collider, from, &list.curves[i]))
                finishes->items[finishes->count++] = (struct finish){list.curves[i], run_up};
        }
    }
}

/* For a goal just ahead and a hair to the side, an exact landing takes a whole manoeuvre, where one
 * short arc ends within the tolerance. */
static void add_near_miss(const struct joins *joins, wend_pose from, struct finishes *finishes)
{
    const struct model *model = joins->model;
    wend_pose offset = wend_relative(from, joins->goal.pose);
    double most = fabs(offset.x) / model->radius;
    wend_motion arc = {.forward = offset.x,
                       .turn = has_any_heading(joins) ? 0 : wend_clamp(offset.yaw, -most, most)};
    if (most < 1 && !model->uses[BLEND] &&
        wend_is_at_goal(&joins->goal, wend_pose_after(from, arc)) &&
        wend_motion_is_free(&model->collider, wend_frame_of(from), arc))
        finishes->items[finishes->count++] = (struct finish){{{arc}, 1}, 0};
}

struct finishes joins_find_finishes(const struct joins *joins, const struct moment *from,
                                    double spent, uint32_t tries)
{
    const struct model *model = joins->model;
    double speed = joins->goal.speed, bound = metres_within(model, joins->best_cost - spent);
    int gear = from->speed > 0 && !model->uses[BLEND] ? wend_sign(from->direction.speed) : 0;
    wend_steer_query query = {from->pose, joins->goal.pose, has_any_heading(joins), gear,
                              wend_sign(speed)};
    struct finishes finishes;
    finishes.count = 0;
    finishes.least_metres = bound;
    add_finishes(joins, query, 0, bound, tries, &finishes);
    if (from->time == 0)
        add_near_miss(joins, from->pose, &finishes);
    if (speed == 0 || query.any_heading)
        return finishes;

    double run_up =
        speed * fabs(speed) / (2 * model->settings->accel_scale * model->robot->max_accel);
    wend_motion back = {.forward = -run_up};
    query.to = wend_pose_after(joins->goal.pose, back);
    if (wend_motion_is_free(&model->collider, wend_frame_of(joins->goal.pose), back))
        add_finishes(joins, query, run_up, bound, tries, &finishes);
    return finishes;
}

void joins_offer(struct joins *joins, const struct route *lead, const struct finish *finish)
{
    /* Only among movers can it pay to keep to the speeds that the search chose. */
    int attempts = joins->model->collider.world->mover_count > 0 ? 2 : 1;
    for (int keeps_trims = 0; keeps_trims < attempts; keeps_trims++) {
        if (!begin_draft(joins, lead, lead->count) || !draft_curve(joins, &finish->curve) ||
            !draft_motion(joins, (wend_motion){.forward = finish->run_up}))
            return;
        release_draft(joins, 0, keeps_trims ? 0 : lead->count);
        if (adopt_draft(joins))
            return;
    }
}

static int gear_of(const struct route *route, size_t index)
{
    return index < route->count ? wend_motion_gear(route->pieces[index].motion) : 0;
}

static bool try_curve(struct joins *joins, size_t first, size_t last, const wend_curve *curve)
{
    const struct route *best = &joins->best;
    if (!wend_curve_is_free(&joins->model->collider, wend_frame_of(route_pose(best, first)), curve))
        return false;
    return begin_draft(joins, best, first) && draft_curve(joins, curve) &&
           route_add_part(&joins->draft, joins->model, best, last, best->count) &&
           adopt_draft(joins);
}

/* Tries to replace the pieces from `first` up to `last`. */
static bool try_shortcut(struct joins *joins, size_t first, size_t last)
{
    const struct model *model = joins->model;
    const struct route *best = &joins->best;
    bool is_end = last == best->count;
    wend_steer_query query = {route_pose(best, first), route_pose(best, last),
                              is_end && has_any_heading(joins),
                              first ? gear_of(best, first - 1) : 0,
                              is_end ? wend_sign(joins->goal.speed) : gear_of(best, last)};
    double seconds = -LEAST_GAIN_S, chord = wend_pose_distance(query.from, query.to);
    for (size_t i = first; i < last; i++)
        seconds += best->pieces[i].duration + best->pieces[i].penalty;
    double bound = metres_within(model, seconds) - model->settings->length_cost * chord;
    for (uint32_t kind = 0; kind < model->steering_count && chord < bound; kind++) {
        wend_shortlist list;
        wend_steer_shortlist(&model->steerings[kind], &query, 1, bound, &list);
        if (list.count > 0 && try_curve(joins, first, last, &list.curves[0]))
            return true;
    }
    return false;
}

static void try_shortcuts_from(struct joins *joins, size_t first)
{
    size_t span = joins->best.count - first;
    while (span > 1 && !try_shortcut(joins, first, first + span))
        span = (size_t)((double)span * SPAN_RATIO);
}

/* Tries a piece at full speed, or a wait that is shorter. */
static bool try_haste(struct joins *joins, size_t index)
{
    const double wait_ratio = 0.8;
    const struct piece *piece = &joins->best.pieces[index];
    if (piece->wait == 0 && isinf(piece->trim) && isinf(piece->most_exit))
        return false;
    if (!begin_draft(joins, &joins->best, joins->best.count))
        return false;
    joins->draft.pieces[index].wait *= wait_ratio;
    release_draft(joins, index, index + 1);
    return adopt_draft(joins);
}

/* The next place at least half the spacing on, or at which the robot rests. */
static size_t next_station(const struct joins *joins, size_t at)
{
    double left = joins_spacing(joins->model) / 2;
    do
        left -= joins->best.pieces[at++].extent;
    while (at < joins->best.count && left > 0 && joins->best.pieces[at].entry > 0);
    return at;
}

wend_status joins_shorten(struct joins *joins, size_t first, const wend_host *host)
{
    for (int32_t pass = 0; pass < joins->model->settings->shortcut_passes; pass++) {
        double before = joins->best_cost;
        for (size_t at = 0; at < joins->best.count; at++)
            while (try_haste(joins, at))
                continue;
        for (size_t at = first; at < joins->best.count; at = next_station(joins, at)) {
            wend_status status = host->should_stop(host);
            if (status != WEND_OK)
                return status;
            try_shortcuts_from(joins, at);
            if (at >= joins->best.count)
                break;
        }
        if (before - joins->best_cost < LEAST_PASS_GAIN * route_cost(&joins->best))
            break;
    }
    return WEND_OK;
}

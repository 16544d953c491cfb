#include "planner.h"

#include "movers.h"
#include "timing.h"

#include <wend/kit/dynamics.h>
#include <wend/kit/legs.h>
#include <wend/kit/memory.h>

enum { STEPS_BETWEEN_POLLS = 8 };

/* A route is good enough if it costs little more than the most promising node still might. With
 * each step after the first route the search grows less choosy, up to a point. */
static const double FIRST_LENIENCY = 1.05, LENIENCY_PER_STEP = 0.001, MOST_LENIENCY = 3;

/* A waypoint may be out of the robot's reach though the guide finds a way. After this many steps
 * for each without a route, the search heads for the goal alone. */
enum { STEPS_FOR_A_WAYPOINT = 4000 };

/* The heuristic cannot foresee that a mover will hold the robot up, and the search would try every
 * way to spend that time. After this many steps without a route it starts again, far greedier. */
enum { STEPS_BEFORE_GREED = 500 };
static const double GREED = 4;

/* Slower than this share of its limits, the robot counts as at rest. */
static const double AT_REST = 0.05;

/* A robot that could not brake in time is planned for as if at rest: its guard will stop it. */
static struct moment first_moment(struct planner *self, const wend_plan_request *request)
{
    const wend_robot *robot = self->model.robot;
    wend_twist velocity =
        wend_limit_twist(robot, request->start_velocity,
                         wend_speed_limit_at(request->world, wend_position(request->start)));
    struct moment rest = {request->start}, moving = rest;
    if (wend_twist_speed(velocity) > AT_REST * robot->max_speed) {
        moving.speed = wend_twist_speed(velocity);
    } else if (fabs(velocity.turn_rate) > AT_REST * robot->max_turn_rate &&
               self->model.uses[SPIN]) {
        velocity = (wend_twist){.turn_rate = velocity.turn_rate};
        moving.speed = fabs(velocity.turn_rate);
    } else {
        return rest;
    }
    moving.direction = wend_twist_scaled(velocity, 1 / moving.speed);
    moving.extent = WEND_MAX_STEP_M;
    return search_can_brake(&self->search, moving) ? moving : rest;
}

static wend_status check_limits(const struct planner *self, uint64_t memory_limit)
{
    if (memory_limit && search_memory(&self->search) > memory_limit)
        return WEND_OUT_OF_MEMORY;
    return self->host->should_stop(self->host);
}

/* Steps until the best route is good enough. A search that runs dry starts again on finer cells. */
static wend_status run_search(struct planner *self, uint64_t memory_limit)
{
    struct search *search = &self->search;
    uint64_t waypoint_steps = (uint64_t)STEPS_FOR_A_WAYPOINT * self->model.waypoint_count;
    double leniency = FIRST_LENIENCY;
    for (uint64_t steps = 1;; steps++) {
        wend_status status = search_step(search);
        if (isfinite(self->joins.best_cost)) {
            leniency = wend_min(leniency + LENIENCY_PER_STEP, MOST_LENIENCY);
            if (self->joins.best_cost <= leniency * search_promise(search))
                return WEND_OK;
        } else if (self->heuristic.sought && (status == WEND_NO_PATH || steps > waypoint_steps)) {
            self->heuristic.sought = 0;
            status = search_begin(search, &self->route, 0, search->weight);
        } else if (steps == STEPS_BEFORE_GREED && self->model.collider.world->mover_count > 0) {
            status = search_begin(search, &self->route, search->fineness, GREED * search->weight);
        } else if (status == WEND_NO_PATH && search->fineness < self->model.settings->refinements) {
            status = search_begin(search, &self->route, search->fineness + 1, search->weight);
        }
        if (status == WEND_OK && steps % STEPS_BETWEEN_POLLS == 0)
            status = check_limits(self, memory_limit);
        if (status != WEND_OK)
            return status;
    }
}

static void draw_tree(struct planner *self)
{
    enum { TICKS_APART = 8 };
    const struct search *search = &self->search;
    for (size_t i = 1; i < search->count; i++) {
        const struct node *node = &search->nodes[i];
        if (node->edge.kind != DRIVE)
            continue;
        const struct family *family = &self->space.families[node->edge.family];
        const wend_frame *frames = family->trajectories[node->edge.trajectory].frames;
        wend_frame from = wend_frame_of(search->nodes[node->parent].moment.pose);
        wend_point ends[2] = {wend_position(node->moment.pose)};
        for (int tick = node->edge.ticks; tick > 0; ends[0] = ends[1]) {
            tick = tick > TICKS_APART ? tick - TICKS_APART : 0;
            ends[1] = wend_out_of(from, (wend_point){frames[tick].x, frames[tick].y});
            self->host->draw(self->host, GENERATOR_NAMES[family->generator], WEND_DRAW_SEGMENTS,
                             ends, 2);
        }
    }
}

static wend_status fail_run_dry(const struct planner *self, wend_error *error)
{
    return wend_fail(
        error, WEND_NO_PATH, "the goal is unreachable: there is no room to manoeuvre%s%s",
        self->model.collider.world->mover_count ? " clear of the moving obstacles" : "",
        self->joins.goal.speed != 0 ? " and arrive at the speed asked for" : "");
}

static wend_status plan_leg(void *planner, const wend_plan_request *request, const wend_goal *goal,
                            wend_plan_result *result, wend_error *error)
{
    struct planner *self = planner;
    if (goal->speed < 0 && !self->model.may_reverse)
        return wend_fail(error, WEND_UNSUPPORTED,
                         "the goal's speed is negative, but the robot may not reverse");
    joins_begin(&self->joins, &self->model, goal);
    if (!heuristic_aim(&self->heuristic, &self->model, self->route.end, goal,
                       route_waypoints(&self->route)))
        return wend_out_of_memory(error);
    wend_status status =
        search_begin(&self->search, &self->route, 0, self->model.settings->heuristic_weight);
    if (status == WEND_NO_PATH)
        return wend_fail_walled_in(error);
    if (status == WEND_OK)
        status = run_search(self, request->memory_limit);
    if (self->host->is_watched(self->host))
        draw_tree(self);
    if (status == WEND_NO_PATH)
        return fail_run_dry(self, error);
    if (status == WEND_OK)
        status = joins_shorten(&self->joins, self->route.count, self->host);
    if (status == WEND_CANCELLED || isinf(self->joins.best_cost))
        return wend_fail_stopped(error, status);

    struct route before = self->route;
    self->route = self->joins.best;
    self->joins.best = before;
    result->flags |= status == WEND_TIMEOUT ? WEND_RESULT_CUT_SHORT : 0;
    result->cost =
        route_cost(&self->route) - model_rewards(&self->model, route_waypoints(&self->route));
    return write_route(&self->route, result->path) ? WEND_OK : wend_out_of_memory(error);
}

wend_status plan(void *planner, const wend_plan_request *request, wend_plan_result *result,
                 wend_error *error)
{
    struct planner *self = planner;
    struct search *search = &self->search;
    model_enter_world(&self->model, request->world);
    self->model.mover_clearance = movers_clearance(&self->model, request->start);
    route_restart(&self->route, first_moment(self, request));
    search->expansions = search->table_edges = search->swept_edges = 0;
    wend_status status = wend_plan_legs(plan_leg, self, request, result, error);
    self->host->count(self->host, "expansions", (double)search->expansions);
    self->host->count(self->host, "cleared_by_table", (double)search->table_edges);
    self->host->count(self->host, "cleared_by_sweep", (double)search->swept_edges);
    return status;
}

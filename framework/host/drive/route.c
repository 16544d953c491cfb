/* Keeps a route under the robot. A new one starts a little ahead on the old, so that the robot can
 * drive on while it is being planned. */
#include "host/drive/navigator.h"

#include <wend/kit/dynamics.h>
#include <wend/kit/footing.h>
#include <wend/kit/path.h>

/* Goals to plan through at once: enough that none but the last needs a stop. */
enum { GOALS_AHEAD = 3 };

/* A new route branches off this long after the plan is due. */
static const double BRANCH_TIME_S = 0.15;

/* A detour rejoins where the route has been clear for this many times the robot's reach or turning
 * radius, plus a time at its speed. It may be at most this many times as long as what
 * it replaces. */
static const double REJOIN_CLEARANCE = 3;
static const double REJOIN_TIME_S = 1.5;
static const double LONGEST_DETOUR = 2;

static const double LEAST_GAIN_M = 0.3;

double route_time_left(const wend_navigator *navigator)
{
    const struct route *route = &navigator->route;
    const wend_trajectory *path = &route->plan.path;
    if (path->count == 0)
        return 0;
    if (path->flags & WEND_TRAJECTORY_TIMED)
        return path->states[path->count - 1].time - path->states[route->progress.at].time;
    return route->progress.length_left / navigator->stack->robot.max_speed;
}

void route_drop(wend_navigator *navigator)
{
    router_cancel(&navigator->router);
    navigator->route.plan.path.count = 0;
    navigator->route.progress.length_left = 0;
    navigator->route.has_moved = false;
    navigator->route.is_at_position = navigator->route.is_at_goal = false;
    navigator->mission.watch.has_route = false;
    navigator->phase = WEND_PLANNING;
}

/* On a 3D map routes depend on the surface alone, and not on which level the planes show. */
static uint64_t ground_revision(const wend_navigator *navigator)
{
    const wend_world *world = navigator_world(navigator);
    return world->surface ? world->surface->revision : world->revision;
}

static uint32_t first_clear_ahead(const struct route *route)
{
    return route->plan.first_clear > route->progress.at
               ? route->plan.first_clear - route->progress.at
               : 0;
}

/* The first blocked state from `from` on. Half the padding will do here, or sensor noise would have
 * every route that skirts an obstacle planned again. */
static uint32_t find_blockage(const wend_navigator *navigator, uint32_t from)
{
    const wend_world *world = navigator_world(navigator);
    const wend_trajectory *path = &navigator->route.plan.path;
    wend_collider collider = {world, &navigator->stack->planning.body, world->padding / 2};
    return from >= path->count
               ? path->count
               : from + wend_first_misstep(&collider, path->states + from, path->count - from);
}

static void check_ahead(wend_navigator *navigator)
{
    struct route *route = &navigator->route;
    uint64_t revision = ground_revision(navigator);
    if (revision != route->checked_revision || route->blocked_at <= route->progress.at) {
        uint32_t skipped = first_clear_ahead(route);
        route->blocked_at = find_blockage(navigator, route->progress.at + (skipped ? skipped : 1));
    }
    route->checked_revision = revision;
    route->blocked_cycles =
        route->blocked_at < route->plan.path.count ? route->blocked_cycles + 1 : 0;
}

static void adopt(wend_navigator *navigator, struct order *order)
{
    struct route *route = &navigator->route;
    double time_left_before = route_time_left(navigator);
    struct plan old = route->plan;
    route->plan = order->plan;
    order->plan = old;
    route->first_goal = order->goals_done;
    route->checked_revision = 0;
    progress_restart(&route->progress, &route->plan.path);
    progress_update(&route->progress, &route->plan.path, navigator->vehicle.lead_pose,
                    navigator->vehicle.velocity);
    stall_watch_expect(&navigator->mission.watch, &navigator->stack->settings.navigator,
                       time_left_before, route_time_left(navigator), route->progress.length_left);
    if (order->purpose == TOUCH_UP)
        return;

    static const char *const kinds[] = {[FROM_REST] = "a route",
                                        [DETOUR] = "a detour",
                                        [REROUTE] = "a new route",
                                        [ALTERNATIVE] = "a shorter route",
                                        [SUCCESSOR] = "a route by the new settings"};
    navigator_tell(navigator, "taking %s, with %.1f m to go", kinds[order->purpose],
                   route->progress.length_left);

    /* A touch-up of the old route may still be on its way. */
    router_cancel(&navigator->router);
    route->blocked_cycles = 0;
    route->detour_failed = false;
    if (order->purpose == FROM_REST)
        navigator_reset_controller(navigator);
    navigator->phase = WEND_DRIVING;
}

static bool is_worth_taking(const wend_navigator *navigator, const struct order *order)
{
    const wend_trajectory *path = &order->plan.path;
    double length = wend_path_length(path->states, path->count);
    double left = navigator->route.progress.length_left;
    if (order->purpose == ALTERNATIVE)
        return length < (1 - navigator->stack->settings.navigator.better_by) * left - LEAST_GAIN_M;
    if (order->purpose != DETOUR)
        return true;
    double tail = wend_path_length(order->tail.states, order->tail.count);
    return length - tail < LONGEST_DETOUR * (left - tail);
}

static void take_order(wend_navigator *navigator, struct order *order)
{
    struct route *route = &navigator->route;
    /* Once the robot is past a cusp or a goal, a route that leads up to it would send it back. */
    bool is_outdated =
        order->purpose != FROM_REST && (order->legs_done != route->progress.legs_done ||
                                        order->goals_done != navigator->mission.done);
    if (is_outdated)
        return;
    if (order->status != WEND_OK)
        navigator_tell(navigator, "a plan failed: %s", order->error.text);
    if (order->status == WEND_OK && is_worth_taking(navigator, order))
        adopt(navigator, order);
    else if (order->purpose == DETOUR)
        route->detour_failed = true;
    else if (order->purpose != ALTERNATIVE && order->purpose != SUCCESSOR)
        mission_no_route(navigator, order);
}

static uint32_t goals_to_plan(const wend_navigator *navigator)
{
    const struct mission *mission = &navigator->mission;
    uint32_t left = mission->trouble - mission->done;
    if (left == 0 || !instance_can(navigator->stack->planning.planner, WEND_PLANS_VIA_POINTS))
        return 1;
    return left < GOALS_AHEAD ? left : GOALS_AHEAD;
}

static uint32_t goals_on_route(const wend_navigator *navigator)
{
    return navigator->route.first_goal + navigator->route.plan.goal_count - navigator->mission.done;
}

/* Routes that keep their end keep their goals too, as those may have been moved. */
static bool add_goals(const wend_navigator *navigator, struct order *order)
{
    const struct mission *mission = &navigator->mission;
    const struct route *route = &navigator->route;
    bool keeps_end = order->purpose == DETOUR || order->purpose == TOUCH_UP;
    const wend_goal *goals = keeps_end ? route->plan.goals + (mission->done - route->first_goal)
                                       : mission->goals + mission->done;
    uint32_t count = keeps_end ? goals_on_route(navigator) : goals_to_plan(navigator);
    for (uint32_t i = 0; i < count; i++)
        if (!plan_add_goal(&order->plan, goals[i]))
            return false;
    return true;
}

/* Starts the plan from a state a little ahead, or from the robot itself if there is none to use. */
static bool branch_off(const wend_navigator *navigator, struct order *order)
{
    const struct route *route = &navigator->route;
    const struct vehicle *vehicle = &navigator->vehicle;
    const wend_trajectory *path = &route->plan.path;
    order->plan.start = vehicle->pose;
    order->plan.start_velocity = order->head_velocity = vehicle->velocity;
    if (order->purpose == FROM_REST)
        return true;

    uint32_t at = route->progress.at;
    double lead = wend_twist_speed(vehicle->velocity) *
                  (navigator->stack->settings.navigator.plan_latency + BRANCH_TIME_S);
    uint32_t branch = state_ahead(path, at + 1, lead, route->progress.stop);
    if (is_at_rest(vehicle->velocity) || branch >= route->blocked_at)
        return true;
    order->plan.start = path->states[branch].pose;
    order->head_first_clear =
        first_clear_ahead(route) < branch - at ? first_clear_ahead(route) : branch - at;
    return wend_trajectory_append(&order->head, path->states + at, branch - at + 1);
}

/* The state at which a detour can rejoin, or 0 if the blockage lasts too near a goal for that. */
static uint32_t find_rejoin(const wend_navigator *navigator)
{
    const struct route *route = &navigator->route;
    const wend_trajectory *path = &route->plan.path;
    const wend_stack *stack = navigator->stack;
    wend_collider collider =
        wend_planning_collider(navigator_world(navigator), &stack->planning.body);
    double clearance =
        REJOIN_CLEARANCE * wend_max(stack->planning.body.reach, stack->robot.min_turning_radius) +
        REJOIN_TIME_S * wend_twist_speed(navigator->vehicle.velocity);
    const wend_goal *next_goal = &route->plan.goals[navigator->mission.done - route->first_goal];

    uint32_t last = path->count - 1, rejoin = state_ahead(path, route->blocked_at, clearance, last);
    for (uint32_t i = route->progress.at; i <= rejoin; i++) {
        if (i == last || wend_is_at_position(next_goal, path->states[i].pose))
            return 0;
        if (i >= route->blocked_at && !wend_has_footing(&collider, path->states[i].pose))
            rejoin = state_ahead(path, i + 1, clearance, last);
    }
    return rejoin;
}

static bool fill_order(const wend_navigator *navigator, struct order *order, uint32_t rejoin)
{
    const struct route *route = &navigator->route;
    const wend_trajectory *path = &route->plan.path;
    order->legs_done = route->progress.legs_done;
    order->goals_done = navigator->mission.done;
    order->plan.seed = navigator->vehicle.seed + navigator->router.plans;
    if (!add_goals(navigator, order))
        return false;
    if (order->purpose == TOUCH_UP) {
        order->plan.path.count = 0;
        order->plan.path.flags = path->flags;
        order->plan.first_clear = first_clear_ahead(route);
        order->plan.start_velocity = navigator->vehicle.velocity;
        return wend_trajectory_append(&order->plan.path, path->states + route->progress.at,
                                      path->count - route->progress.at);
    }
    if (order->purpose == DETOUR) {
        order->rejoin = (wend_goal){.pose = path->states[rejoin].pose, .flags = WEND_GOAL_HAS_Z};
        if (!wend_trajectory_append(&order->tail, path->states + rejoin, path->count - rejoin))
            return false;
    }
    return branch_off(navigator, order);
}

static void place_order(wend_navigator *navigator, enum purpose purpose, uint32_t rejoin)
{
    struct route *route = &navigator->route;
    struct order *order = router_new_order(&navigator->router, purpose);
    if (!order)
        return;
    if (!fill_order(navigator, order, rejoin)) {
        mission_end(navigator, wend_out_of_memory(&order->error), &order->error);
        return;
    }
    if (purpose == TOUCH_UP) {
        route->optimized_at = navigator->vehicle.now;
    } else if (purpose != DETOUR) {
        route->is_superseded = false;
        route->planned_at = navigator->vehicle.now;
        route->planned_revision = ground_revision(navigator);
    }
    router_place(&navigator->router, order, navigator->vehicle.now);
}

static bool optimizes_continuously(const struct planning *planning)
{
    for (uint32_t i = 0; i < planning->optimizer_count; i++)
        if (instance_can(planning->optimizers[i], WEND_OPTIMIZES_CONTINUOUSLY))
            return true;
    return false;
}

static void order_while_driving(wend_navigator *navigator)
{
    const struct navigator_settings *settings = &navigator->stack->settings.navigator;
    const struct route *route = &navigator->route;
    double now = navigator->vehicle.now;
    if (route->is_at_position || router_is_planning(&navigator->router))
        return;
    if (route->blocked_cycles >= (uint32_t)settings->blocked_cycles) {
        uint32_t rejoin = route->detour_failed ? 0 : find_rejoin(navigator);
        place_order(navigator, rejoin ? DETOUR : REROUTE, rejoin);
    } else if (goals_on_route(navigator) < goals_to_plan(navigator)) {
        place_order(navigator, REROUTE, 0);
    } else if (route->is_superseded) {
        place_order(navigator, SUCCESSOR, 0);
    } else if (route->blocked_cycles == 0 && now >= route->planned_at + settings->replan_period &&
               ground_revision(navigator) != route->planned_revision) {
        place_order(navigator, ALTERNATIVE, 0);
    } else if (optimizes_continuously(&navigator->stack->planning) &&
               now >= route->optimized_at + 1 / settings->optimize_rate - 1e-9) {
        place_order(navigator, TOUCH_UP, 0);
    }
}

void route_update(wend_navigator *navigator)
{
    struct route *route = &navigator->route;
    const struct vehicle *vehicle = &navigator->vehicle;
    if (navigator->phase == WEND_DRIVING)
        progress_update(&route->progress, &route->plan.path, vehicle->lead_pose, vehicle->velocity);
    struct order *order = router_collect(&navigator->router, vehicle->now);
    if (order)
        take_order(navigator, order);

    wend_error error;
    if (navigator->phase == WEND_PLANNING &&
        router_check_pulse(&navigator->router, vehicle->now, &error) != WEND_OK)
        mission_end(navigator, WEND_TIMEOUT, &error);

    if (navigator->phase == WEND_DRIVING) {
        check_ahead(navigator);
        if (route->plan.path.count > 1)
            order_while_driving(navigator);
    } else if (navigator->phase == WEND_PLANNING && !router_is_planning(&navigator->router) &&
               is_at_rest(vehicle->velocity)) {
        place_order(navigator, FROM_REST, 0);
    }
}

/* One control cycle: sense, update the world, decide on a velocity, guard it and send it. */
#include "host/drive/navigator.h"

#include <wend/kit/dynamics.h>
#include <wend/kit/grid.h>
#include <wend/kit/path.h>

/* A controller that steers round obstacles may stray this many times as far. */
static const double AVOIDER_DEVIATION = 4;

/* The share of its braking with which the robot slows down for a zone or a blockage. */
static const double GENTLE_BRAKING = 0.7;

static const double LONGEST_RECOVERY_S = 120;

void navigator_tell(const wend_navigator *navigator, const char *format, ...)
{
    wend_error news;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(news.text, sizeof news.text, format, arguments);
    va_end(arguments);
    record_note(navigator->vehicle.recorder, news.text);
    wend_pose at = wend_compose(navigator->stack->map->data.grid.origin, navigator->vehicle.pose);
    log_message(navigator->stack->services.logger, WEND_LOG_INFO, "%.2f s at (%.2f, %.2f): %s",
                navigator->vehicle.now, at.x, at.y, news.text);
}

static wend_status sense(wend_navigator *navigator, wend_error *error)
{
    wend_stack *stack = navigator->stack;
    struct vehicle *vehicle = &navigator->vehicle;
    if (navigator->is_broken)
        return wend_fail(error, WEND_BAD_CONFIG, "the last change of map failed halfway");
    wend_status status = vehicle_sense(vehicle, error);
    navigator->was_stopped_hard = atomic_exchange(&navigator->is_stopped_hard, false);
    if (navigator->was_stopped_hard)
        return wend_fail(error, WEND_CANCELLED, "the emergency stop was engaged");
    TRY(status);
    TRY(world_builder_update(&stack->builder, vehicle->now, vehicle->pose, error));
    if (stack->builder.data_age > stack->settings.guard.sensor_timeout)
        return wend_fail(error, WEND_STALE_DATA,
                         "a sensor has been silent for over %g s, says layer \"%s\"",
                         stack->settings.guard.sensor_timeout, stack->builder.stalest);
    return WEND_OK;
}

/* Data may come back, and then the mission goes on. Other faults end it. */
static void wait_out(wend_navigator *navigator, wend_status status, const wend_error *error)
{
    navigator->mission.outage += navigator->guard.period;
    navigator->status = status;
    navigator->reason = *error;
    if ((status != WEND_STALE_DATA && status != WEND_LOST) ||
        navigator->mission.outage > navigator->stack->settings.navigator.outage_time)
        mission_end(navigator, status, error);
}

/* Low enough to be within each zone's limit one state before the route enters it. */
static double speed_for_zones(const wend_navigator *navigator, double decel)
{
    const wend_world *world = navigator_world(navigator);
    const wend_trajectory *path = &navigator->route.plan.path;
    wend_pose from = navigator->vehicle.lead_pose;
    double limit = wend_min(navigator->stack->robot.max_speed,
                            wend_speed_limit_at(world, wend_position(from)));
    double ahead = -WEND_MAX_STEP_M - limit * navigator->guard.period;
    for (uint32_t i = navigator->route.progress.at + 1;
         world->speed_limit && i < path->count && 2 * decel * ahead < limit * limit; i++) {
        ahead += wend_pose_distance(from, path->states[i].pose);
        from = path->states[i].pose;
        double zone = wend_speed_limit_at(world, wend_position(from));
        limit = wend_min(limit, sqrt(zone * zone + 2 * decel * wend_max(ahead, 0)));
    }
    return limit;
}

static double speed_limit_here(const wend_navigator *navigator)
{
    const struct route *route = &navigator->route;
    double decel = GENTLE_BRAKING * navigator->stack->robot.max_decel;
    double limit = speed_for_zones(navigator, decel);
    if (route->blocked_at == route->plan.path.count ||
        instance_can(navigator->controller, WEND_CONTROLS_AROUND_OBSTACLES))
        return limit;
    uint32_t next = route->progress.at + 1;
    double room = wend_path_length(route->plan.path.states + next,
                                   route->blocked_at > next ? route->blocked_at - next : 0);
    return wend_min(limit, wend_stopping_speed(room, decel, navigator->guard.period));
}

static wend_status ask_controller(wend_navigator *navigator, wend_twist *command, wend_error *error)
{
    const struct route *route = &navigator->route;
    const struct vehicle *vehicle = &navigator->vehicle;
    struct instance *controller = navigator->controller;
    wend_control_request request = {
        .size = sizeof request,
        .flags = (navigator->is_paused ? WEND_CONTROL_STOP_GENTLY : 0U) |
                 (route->is_at_position ? WEND_CONTROL_AT_POSITION : 0U),
        .world = navigator_world(navigator),
        .now = vehicle->now,
        .period = navigator->guard.period,
        .pose = vehicle->lead_pose,
        .velocity = vehicle->velocity,
        .last_command = vehicle->commanded,
        .states = route->plan.path.states + route->progress.at,
        .count = route->plan.path.count - route->progress.at,
        .trajectory_flags = route->plan.path.flags,
        .next_stop = route->progress.stop - route->progress.at,
        .goal = route->plan.goals[route->plan.goal_count - 1],
        .speed_limit = speed_limit_here(navigator),
    };
    instance_begin(controller, INFINITY, NULL);
    error->text[0] = '\0';
    wend_status status =
        controller->plugin.controller.control(controller->self, &request, command, error);
    return instance_explain(controller, status, error);
}

/* A robot that has drifted a little can be cornered though its route is clear. A route from where
 * it really stands is then worth more than waiting for the stall. */
static bool is_held_back(wend_navigator *navigator)
{
    struct route *route = &navigator->route;
    bool rests = is_at_rest(navigator->vehicle.velocity);
    route->has_moved |= !rests;
    route->refused_cycles =
        rests && navigator->status == WEND_NO_SAFE_COMMAND ? route->refused_cycles + 1 : 0;
    return route->has_moved &&
           route->refused_cycles >= (uint32_t)navigator->stack->settings.navigator.blocked_cycles;
}

/* False if the robot has stalled or strayed, which leaves it without a route. */
static bool keep_watch(wend_navigator *navigator)
{
    const wend_stack *stack = navigator->stack;
    const struct progress *progress = &navigator->route.progress;
    wend_error reason;
    if (stall_watch_update(&navigator->mission.watch, &stack->settings.navigator,
                           navigator->vehicle.velocity, stack->planning.body.reach,
                           progress->length_left, &reason) != WEND_OK) {
        if (navigator->status != WEND_OK)
            wend_error_append(&reason, ": %s", navigator->reason.text);
        mission_stall(navigator, WEND_STUCK, &reason);
        return false;
    }
    if (is_held_back(navigator)) {
        wend_fail(&reason, WEND_STUCK, "the route cannot be followed from here: %s",
                  navigator->reason.text);
        mission_replan(navigator, &reason);
        return false;
    }
    bool avoids = instance_can(navigator->controller, WEND_CONTROLS_AROUND_OBSTACLES);
    if (progress->deviation <=
        stack->settings.navigator.max_deviation * (avoids ? AVOIDER_DEVIATION : 1))
        return true;
    wend_fail(&reason, WEND_STUCK, "the robot is %.2f m off its path", progress->deviation);
    mission_replan(navigator, &reason);
    return false;
}

static wend_status drive(wend_navigator *navigator, wend_twist *command, wend_error *error)
{
    if (navigator->is_paused && is_at_rest(navigator->vehicle.velocity))
        return WEND_OK;
    if (mission_note_arrival(navigator) || (!navigator->is_paused && !keep_watch(navigator)))
        return WEND_OK;
    return ask_controller(navigator, command, error);
}

/* However a recovery ends, the next thing to try is a new route. */
static void recover(wend_navigator *navigator, wend_twist *command)
{
    struct instance *recovery = navigator->recovery;
    wend_recovery_request request = {.size = sizeof request,
                                     .cause = navigator->status,
                                     .world = navigator_world(navigator),
                                     .elapsed = navigator->recovery_time,
                                     .period = navigator->guard.period,
                                     .pose = navigator->vehicle.pose,
                                     .velocity = navigator->vehicle.velocity,
                                     .goal = navigator->mission.goals[navigator->mission.done]};
    wend_recovery_action action = {.size = sizeof action};
    wend_error error = {""};
    wend_status status =
        recovery->plugin.recovery.recover(recovery->self, &request, &action, &error);
    navigator->recovery_time += navigator->guard.period;
    if (instance_explain(recovery, status, &error) != WEND_OK)
        navigator_tell(navigator, "recovery \"%s\": %s", instance_name(recovery), error.text);
    if (status == WEND_OK && action.flags & WEND_RECOVERY_CLEAR)
        world_builder_clear(&navigator->stack->builder, action.clear_area);
    if (status == WEND_OK && action.flags & WEND_RECOVERY_COMMIT)
        world_builder_commit(&navigator->stack->builder);

    if (status != WEND_OK || action.flags & WEND_RECOVERY_DONE ||
        navigator->recovery_time > LONGEST_RECOVERY_S)
        navigator->phase = WEND_PLANNING;
    else
        *command = action.command;
}

static wend_status decide(wend_navigator *navigator, wend_command *command, wend_error *error)
{
    const struct vehicle *vehicle = &navigator->vehicle;
    if (!navigator->is_paused || navigator->phase == WEND_DRIVING)
        route_update(navigator);

    double began = wall_time();
    wend_twist wanted = {0};
    if (navigator->phase == WEND_DRIVING)
        TRY(drive(navigator, &wanted, error));
    else if (navigator->phase == WEND_RECOVERING && !navigator->is_paused &&
             (navigator->recovery_time > 0 || is_at_rest(vehicle->velocity)))
        recover(navigator, &wanted);
    /* In lockstep the world waits for the controller, so nothing can go stale meanwhile. */
    double took = wall_time() - began;
    if (!navigator->in_lockstep)
        navigator->was_late = took > navigator->guard.settings->control_timeout;
    if (navigator->was_late)
        return wend_fail(error, WEND_STALE_DATA, "the command took %.2f s to compute", took);
    struct guarded_state state = {vehicle->pose, vehicle->velocity, vehicle->commanded,
                                  vehicle->command.steering};
    return guard_check(&navigator->guard, navigator_world(navigator), state, wanted, command,
                       error);
}

static void pursue_mission(wend_navigator *navigator, wend_command *command)
{
    wend_error error;
    wend_status status = decide(navigator, command, &error);
    if (navigator->phase == WEND_DRIVING) {
        if (status != WEND_OK && status != navigator->status)
            navigator_tell(navigator, "stopping: %s", error.text);
        navigator->status = status;
        wend_fail(&navigator->reason, status, "%s", status == WEND_OK ? "" : error.text);
    }
    navigator->mission.outage = 0;
}

void navigator_cycle(wend_navigator *navigator)
{
    consoles_take_orders(navigator);
    wend_error error;
    wend_command command = navigator->vehicle.command;
    command.twist = (wend_twist){0};
    wend_status status = sense(navigator, &error);
    navigator->vehicle_status = status;
    wend_fail(&navigator->vehicle_reason, status, "%s", status == WEND_OK ? "" : error.text);
    if (!navigator_is_busy(navigator))
        router_collect(&navigator->router, navigator->vehicle.now);
    else if (status != WEND_OK)
        wait_out(navigator, status, &error);
    else
        pursue_mission(navigator, &command);
    navigator->was_refused = vehicle_command(&navigator->vehicle, command, &error) != WEND_OK;
    if (navigator->was_refused)
        mission_end(navigator, WEND_DEVICE_FAULT, &error);
    record_cycle(navigator->vehicle.recorder);
    consoles_show(navigator);
    if (navigator->vehicle.watcher)
        navigator->vehicle.watcher->see_cycle(navigator->vehicle.watcher);
}

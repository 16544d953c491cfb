/* A mission is a list of goals. Here it starts, counts them off, stalls and ends. */
#include "host/drive/navigator.h"

#include <string.h>
#include <wend/kit/path.h>

/* The robot brakes once it is within this share of the tolerance, which leaves the rest for noise
 * and for the braking itself. */
static const double AIM = 0.5;

/* Getting this much nearer than ever before wipes the slate of attempts. */
static const double PROGRESS_M = 1;

wend_status mission_start(wend_navigator *navigator, const wend_goal *goals, uint32_t count,
                          wend_error *error)
{
    struct mission *mission = &navigator->mission;
    if (count == 0)
        return wend_fail(error, WEND_BAD_CONFIG, "a mission needs a goal");
    for (uint32_t i = 0; i < count; i++)
        TRY(stack_check_storey(navigator->stack, "goal", goals[i], error));
    if (!WEND_RESERVE(mission->goals, mission->capacity, (size_t)count))
        return wend_out_of_memory(error);

    *mission = (struct mission){mission->goals, mission->capacity, count, .trouble = count,
                                .best_length = INFINITY};
    for (uint32_t i = 0; i < count; i++) {
        mission->goals[i] = goals[i];
        stack_localize_goal(navigator->stack, &mission->goals[i], error);
    }
    navigator->status = WEND_OK;
    navigator->reason.text[0] = '\0';
    navigator->is_paused = false;
    atomic_store(&navigator->is_stopped_hard, false);
    route_drop(navigator);
    return WEND_OK;
}

void mission_end(wend_navigator *navigator, wend_status status, const wend_error *reason)
{
    vehicle_stop(&navigator->vehicle);
    route_drop(navigator);
    navigator->phase = status == WEND_OK ? WEND_ARRIVED : WEND_FAILED;
    navigator->status = status;
    navigator->reason = reason ? *reason : (wend_error){""};
}

static void count_goal(wend_navigator *navigator)
{
    struct mission *mission = &navigator->mission;
    mission->stalls = mission->replans = 0;
    mission->best_length = INFINITY;
    if (mission->trouble == mission->done)
        mission->trouble = mission->count;
    if (++mission->done == mission->count)
        mission_end(navigator, WEND_OK, NULL);
}

/* A waypoint is passed once the robot is within its tolerance, or the route has left it behind. */
static bool has_passed(const wend_navigator *navigator, const wend_goal *goal)
{
    const struct route *route = &navigator->route;
    const wend_trajectory *path = &route->plan.path;
    return wend_is_at_goal(goal, navigator->vehicle.pose) ||
           wend_find_passage(path->states, path->count, route->progress.at, goal) == path->count;
}

static void note_progress(wend_navigator *navigator)
{
    struct mission *mission = &navigator->mission;
    double left = navigator->route.progress.length_left;
    if (left < mission->best_length - PROGRESS_M) {
        if (isfinite(mission->best_length))
            mission->stalls = mission->replans = 0;
        mission->best_length = left;
    }
}

static void try_again(wend_navigator *navigator, const wend_goal *goal)
{
    wend_pose pose = navigator->vehicle.pose;
    wend_error reason;
    wend_fail(&reason, WEND_STUCK, "the robot ended %.2f m and %.2f rad from the goal",
              wend_pose_distance(pose, goal->pose), fabs(wend_wrap(pose.yaw - goal->pose.yaw)));
    mission_replan(navigator, &reason);
}

/* Braking may have carried the robot out of the tolerance again. */
static void note_standstill(wend_navigator *navigator, const wend_goal *goal)
{
    if (!wend_is_at_goal(goal, navigator->vehicle.pose)) {
        try_again(navigator, goal);
        return;
    }
    route_drop(navigator);
    count_goal(navigator);
}

static bool note_last_goal(wend_navigator *navigator, const wend_goal *goal)
{
    struct route *route = &navigator->route;
    const struct vehicle *vehicle = &navigator->vehicle;
    bool is_car = navigator->stack->robot.drive == WEND_ACKERMANN;
    bool has_settled = route->progress.is_past_end || navigator->mission.watch.slow_time > 1;
    wend_goal aim = *goal;
    aim.position_tolerance *= has_settled ? 1 : AIM;
    aim.heading_tolerance *= has_settled && is_car ? 1 : AIM;

    /* The position latches, so that noise cannot start the robot hunting for it. */
    bool is_near_end = route->progress.length_left <= goal->position_tolerance + WEND_MAX_STEP_M;
    bool is_there = is_near_end && wend_is_at_position(&aim, vehicle->pose);
    route->is_at_position |= is_there && (!is_car || wend_is_at_goal(&aim, vehicle->pose));
    aim.position_tolerance = INFINITY;
    if (route->is_at_position &&
        (is_car || wend_is_at_goal(&aim, vehicle->pose) || route->is_at_goal)) {
        route->is_at_goal = true;
        if (is_at_rest(vehicle->velocity) || goal->speed != 0)
            note_standstill(navigator, goal);
        return true;
    }
    if (route->progress.is_past_end && !route->is_at_position) {
        try_again(navigator, goal);
        return true;
    }
    return false;
}

bool mission_note_arrival(wend_navigator *navigator)
{
    const struct route *route = &navigator->route;
    note_progress(navigator);
    for (;;) {
        uint32_t next = navigator->mission.done - route->first_goal;
        if (next + 1 == route->plan.goal_count)
            return note_last_goal(navigator, &route->plan.goals[next]);
        if (!has_passed(navigator, &route->plan.goals[next]))
            return false;
        count_goal(navigator);
    }
}

static void start_over(wend_navigator *navigator, wend_status cause, const wend_error *reason)
{
    navigator_tell(navigator, "%s", reason->text);
    navigator->status = cause;
    navigator->reason = *reason;
    navigator->mission.watch = (struct stall_watch){0};
    route_drop(navigator);
}

void mission_replan(wend_navigator *navigator, const wend_error *reason)
{
    if (navigator->mission.replans++ < (uint32_t)navigator->stack->settings.navigator.max_attempts)
        start_over(navigator, WEND_STUCK, reason);
    else
        mission_stall(navigator, WEND_STUCK, reason);
}

void mission_stall(wend_navigator *navigator, wend_status cause, const wend_error *reason)
{
    uint32_t attempt = navigator->mission.stalls++;
    start_over(navigator, cause, reason);
    if (attempt >= (uint32_t)navigator->stack->settings.navigator.max_attempts &&
        attempt >= navigator->recovery_count) {
        wend_error_prepend(&navigator->reason, "gave up after %u attempts: ", attempt);
        mission_end(navigator, cause, &navigator->reason);
    } else if (navigator->recovery_count > 0) {
        navigator->phase = WEND_RECOVERING;
        navigator->recovery = navigator->recoveries[attempt % navigator->recovery_count];
        navigator->recovery_time = 0;
        navigator->recoveries_run++;
        navigator_tell(navigator, "trying recovery \"%s\"", instance_name(navigator->recovery));
    }
}

static void skip_goal(wend_navigator *navigator, uint32_t index, const wend_error *reason)
{
    struct mission *mission = &navigator->mission;
    const struct route *route = &navigator->route;
    log_message(navigator->stack->services.logger, WEND_LOG_WARNING, "skipping a waypoint: %s",
                reason->text);
    memmove(&mission->goals[index], &mission->goals[index + 1],
            (--mission->count - index) * sizeof *mission->goals);
    mission->skipped++;
    mission->trouble = mission->count;
    if (index < route->first_goal + route->plan.goal_count)
        route_drop(navigator);
}

void mission_no_route(wend_navigator *navigator, const struct order *order)
{
    struct mission *mission = &navigator->mission;
    wend_status status = order->status;
    bool knows_which = status == WEND_GOAL_BLOCKED || status == WEND_GOAL_OFF_MAP;
    bool blames_goal = knows_which || status == WEND_NO_PATH || status == WEND_TIMEOUT;
    uint32_t suspect =
        mission->done + (knows_which ? order->plan.failed_goal : order->plan.goal_count - 1);
    if (blames_goal && (knows_which || suspect == mission->done) && suspect + 1 < mission->count &&
        mission->goals[suspect].flags & WEND_GOAL_SKIPPABLE)
        skip_goal(navigator, suspect, &order->error);
    else if (blames_goal && suspect > mission->done)
        mission->trouble = suspect;
    else if (order->purpose != FROM_REST)
        route_drop(navigator);
    else if (navigator->recovery_count == 0 || status == WEND_GOAL_OFF_MAP ||
             status == WEND_START_OFF_MAP || status == WEND_UNSUPPORTED ||
             status == WEND_BAD_CONFIG)
        mission_end(navigator, status, &order->error);
    else
        mission_stall(navigator, status, &order->error);
}

void mission_estimate(const wend_navigator *navigator, double *distance, double *time)
{
    const struct mission *mission = &navigator->mission;
    const struct route *route = &navigator->route;
    *distance = *time = 0;
    if (!navigator_is_busy(navigator))
        return;
    uint32_t next = navigator->phase == WEND_DRIVING ? route->first_goal + route->plan.goal_count
                                                     : mission->done;
    wend_pose from = next > mission->done ? mission->goals[next - 1].pose : navigator->vehicle.pose;
    for (; next < mission->count; from = mission->goals[next++].pose)
        *distance += wend_pose_distance(from, mission->goals[next].pose);
    *time = *distance / navigator->stack->robot.max_speed + route_time_left(navigator);
    *distance += route->progress.length_left;
}

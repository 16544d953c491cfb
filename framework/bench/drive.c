/* A drive, judged from outside: by the simulator's truth where there is one. */
#include "bench/quality.h"
#include "bench/statistics.h"
#include "bench/trial.h"
#include "host/drive/navigator.h"

#include <stdlib.h>
#include <time.h>
#include <wend/kit/path.h>

static const double LONGEST_TRACE_STEP_S = 0.05;

struct drive {
    struct trial *trial;
    const struct trial_query *query;
    wend_navigator *navigator;
    double began; /* on the driver's clock */
    double *cycle_times;
    size_t cycle_count, cycle_capacity;
    double tracking_squares;
    size_t tracking_count;
};

/* Needs the navigator's lock. */
static void note_tracking(struct drive *drive, wend_pose truth)
{
    const wend_navigator *navigator = drive->navigator;
    const struct route *route = &navigator->route;
    if (navigator->phase != WEND_DRIVING || route->progress.at >= route->plan.path.count)
        return;
    wend_pose local = wend_relative(navigator_world(navigator)->grid.origin, truth);
    double off = distance_from_path(&route->plan.path, route->progress.at, wend_position(local));
    drive->tracking_squares += off * off;
    drive->trial->tracking_rms_m = sqrt(drive->tracking_squares / (double)++drive->tracking_count);
    drive->trial->tracking_max_m = wend_max(drive->trial->tracking_max_m, off);
}

/* Adds a row to the trace, and fails if the robot has hit something. */
static wend_status observe(struct drive *drive)
{
    struct trial *trial = drive->trial;
    const struct vehicle *vehicle = &drive->navigator->vehicle;
    trial->feedback.size = sizeof trial->feedback;
    wend_navigator_feedback(drive->navigator, &trial->feedback);
    wend_simulator_truth truth = {sizeof truth, false, trial->feedback.time, trial->feedback.pose,
                                  trial->feedback.velocity};
    pthread_mutex_lock(&drive->navigator->lock);
    bool has_pose = vehicle->is_placed || vehicle->simulator.truth;
    if (vehicle->simulator.truth)
        vehicle->simulator.truth(vehicle->driver->self, &truth);
    if (has_pose)
        note_tracking(drive, truth.pose);
    pthread_mutex_unlock(&drive->navigator->lock);

    if (trial->rows.count == 0)
        drive->began = truth.time;
    wend_state row = {
        .pose = truth.pose, .velocity = truth.velocity, .time = truth.time - drive->began};
    bool is_new = trial->rows.count == 0 || row.time > trial_duration(trial);
    if (has_pose && is_new && !wend_trajectory_push(&trial->rows, row))
        return wend_out_of_memory(&trial->error);
    if (truth.collided)
        return wend_fail(&trial->error, WEND_COLLIDED,
                         "the robot hit something at (%.2f, %.2f), after %.1f s", truth.pose.x,
                         truth.pose.y, row.time);
    return WEND_OK;
}

/* The workers' jobs run inside the cycle here, unlike on a robot, so their time is taken out. */
static wend_status step_in_lockstep(struct drive *drive)
{
    wend_navigator *navigator = drive->navigator;
    const struct router *router = &navigator->router;
    double began = wall_time() - router->planner.inline_s - router->optimizer.inline_s;
    navigator_cycle(navigator);
    double ended = wall_time() - router->planner.inline_s - router->optimizer.inline_s;
    if (!WEND_RESERVE(drive->cycle_times, drive->cycle_capacity, drive->cycle_count + 1))
        return wend_out_of_memory(&drive->trial->error);
    drive->cycle_times[drive->cycle_count++] = ended - began;

    long parts = lround(ceil(navigator->guard.period / LONGEST_TRACE_STEP_S - 1e-9));
    for (long i = 0; i < parts; i++) {
        navigator->vehicle.simulator.advance(navigator->vehicle.driver->self,
                                             navigator->guard.period / (double)parts);
        TRY(observe(drive));
    }
    return WEND_OK;
}

static wend_status step_in_real_time(struct drive *drive)
{
    nanosleep(&(struct timespec){.tv_nsec = (long)(LONGEST_TRACE_STEP_S / 4 * 1e9)}, NULL);
    return observe(drive);
}

/* The navigator can only believe that it has arrived. */
static wend_status check_arrival(const struct drive *drive)
{
    struct trial *trial = drive->trial;
    wend_goal goal = drive->query->goals[drive->query->goal_count - 1];
    wend_pose end = trial->rows.states[trial->rows.count - 1].pose;
    /* The user's z is only roughly the ground's. */
    goal.pose.z = drive->navigator->mission.goals[drive->navigator->mission.count - 1].pose.z;
    goal.position_tolerance += drive->navigator->route.plan.goal_offset;
    if (wend_is_at_goal(&goal, end))
        return WEND_OK;
    return wend_fail(
        &trial->error, WEND_LOST,
        "the robot believes that it has arrived, but is %.2f m and %.2f rad from the goal",
        wend_pose_distance(goal.pose, end), fabs(wend_wrap(goal.pose.yaw - end.yaw)));
}

static wend_status run(struct drive *drive)
{
    struct trial *trial = drive->trial;
    const struct trial_query *query = drive->query;
    TRY(wend_navigator_send(drive->navigator, query->goals, query->goal_count, &trial->error));
    TRY(observe(drive));
    while (trial->feedback.phase != WEND_ARRIVED && trial->feedback.phase != WEND_FAILED) {
        if (query->interrupted && *query->interrupted)
            return wend_fail(&trial->error, WEND_CANCELLED, "the drive was interrupted");
        if (trial_duration(trial) >= query->time_limit)
            return wend_fail(&trial->error, WEND_TIMEOUT, "the goal was not reached in %g s",
                             query->time_limit);
        TRY(drive->navigator->in_lockstep ? step_in_lockstep(drive) : step_in_real_time(drive));
    }
    trial->error = trial->feedback.reason;
    return trial->feedback.phase == WEND_ARRIVED ? check_arrival(drive) : trial->feedback.status;
}

void trial_drive(struct trial *trial, wend_stack *stack, const struct trial_query *query)
{
    wend_navigator_options options = {sizeof options, WEND_NAVIGATOR_HAS_START, query->start,
                                      query->world, query->seed};
    if (query->needs_lockstep || (!query->in_real_time && stack_is_simulated(stack)))
        options.flags |= WEND_NAVIGATOR_LOCKSTEP;
    struct drive drive = {.trial = trial, .query = query};
    trial->is_drive = true;
    trial->has_z = stack->map->data.cloud_count > 0;
    trial->rows.flags = WEND_TRAJECTORY_TIMED;
    double began = wall_time();
    trial->status = navigator_open(stack, &options, &drive.navigator, &trial->error);
    if (trial->status != WEND_OK)
        return;

    trial->status = run(&drive);
    trial->is_cut_short = drive.navigator->in_lockstep && drive.navigator->router.was_cut_short;
    navigator_close(drive.navigator);
    trial->time_s = wall_time() - began;
    trial->prepare_s = stack->prepare_s;
    trial->cycle_p99_s = quantile(drive.cycle_times, drive.cycle_count, 0.99);
    free(drive.cycle_times);
}

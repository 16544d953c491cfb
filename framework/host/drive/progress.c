#include "host/drive/progress.h"

#include <wend/kit/dynamics.h>
#include <wend/kit/path.h>
#include <wend/kit/polygon.h>

/* The robot is looked for only this far ahead, so a path that comes back cannot be mistaken. */
static const double WINDOW_M = 1;
static const double WINDOW_RAD = 1.5;

/* A stop counts as reached this near; ten times as far will do if the robot stays at rest there. */
static const double STOP_M = 0.01;
static const double STOP_RAD = 0.02;
static const double AT_REST_FACTOR = 10;
enum { REST_CYCLES = 5 };

/* Slow enough to start on the next leg. */
static const double SLOW_SPEED = 0.1;
static const double SLOW_TURN_RATE = 0.25;

bool is_at_rest(wend_twist velocity)
{
    return wend_twist_speed(velocity) < 0.005 && fabs(velocity.turn_rate) < 0.01;
}

uint32_t state_ahead(const wend_trajectory *path, uint32_t from, double distance, uint32_t last)
{
    for (; from < last && distance > 0; from++)
        distance -= wend_pose_distance(path->states[from].pose, path->states[from + 1].pose);
    return from;
}

void progress_restart(struct progress *progress, const wend_trajectory *path)
{
    *progress = (struct progress){.stop = wend_next_stop(path->states, path->count, 0),
                                  .legs_done = progress->legs_done,
                                  .length_left = wend_path_length(path->states, path->count)};
}

static void move_on(struct progress *progress, const wend_state *states, uint32_t to)
{
    progress->length_left -= wend_path_length(states + progress->at, to - progress->at + 1);
    progress->length_left = wend_max(progress->length_left, 0);
    progress->at = to;
}

/* Each of these follows the robot along the leg, and returns how much of it is left, in units of
 * what counts as having reached the stop. */
static double follow_pivot(struct progress *progress, const wend_state *states, wend_pose pose)
{
    double way =
        wend_sign(wend_wrap(states[progress->at + 1].pose.yaw - states[progress->at].pose.yaw));
    double beyond = 0;
    for (;;) {
        beyond = way * wend_wrap(pose.yaw - states[progress->at + 1].pose.yaw);
        if (beyond < 0 || beyond > WINDOW_RAD || progress->at + 1 == progress->stop)
            break;
        move_on(progress, states, progress->at + 1);
    }
    progress->deviation = wend_pose_distance(pose, states[progress->at].pose);
    double left = beyond > WINDOW_RAD ? WEND_PI : -beyond;
    for (uint32_t i = progress->at + 1; i < progress->stop; i++)
        left += fabs(wend_wrap(states[i + 1].pose.yaw - states[i].pose.yaw));
    return left / STOP_RAD;
}

static double follow_stretch(struct progress *progress, const wend_trajectory *path, wend_pose pose)
{
    const wend_state *states = path->states;
    uint32_t end = state_ahead(path, progress->at, WINDOW_M, progress->stop),
             nearest = progress->at;
    progress->deviation = INFINITY;
    for (uint32_t i = progress->at; i < end; i++) {
        double distance = wend_segment_distance(
            wend_position(states[i].pose), wend_position(states[i + 1].pose), wend_position(pose));
        if (distance <= progress->deviation) {
            progress->deviation = distance;
            nearest = i;
        }
    }
    move_on(progress, states, nearest);

    wend_pose a = states[nearest].pose, b = states[nearest + 1].pose;
    double length = wend_pose_distance(a, b);
    double to_next =
        length > 0 ? ((b.x - pose.x) * (b.x - a.x) + (b.y - pose.y) * (b.y - a.y)) / length : 0;
    return (to_next + wend_path_length(states + nearest + 1, end - nearest)) / STOP_M;
}

void progress_update(struct progress *progress, const wend_trajectory *path, wend_pose pose,
                     wend_twist velocity)
{
    const wend_state *states = path->states;
    if (path->count == 1) {
        progress->deviation = wend_pose_distance(pose, states[0].pose);
        progress->is_past_end = true;
        return;
    }
    double left = wend_is_pivot(states[progress->at].pose, states[progress->at + 1].pose)
                      ? follow_pivot(progress, states, pose)
                      : follow_stretch(progress, path, pose);
    if (progress->stop + 1 == path->count) {
        progress->is_past_end = left <= 1;
        return;
    }
    bool is_slow =
        wend_twist_speed(velocity) < SLOW_SPEED && fabs(velocity.turn_rate) < SLOW_TURN_RATE;
    progress->cycles_at_rest = is_at_rest(velocity) ? progress->cycles_at_rest + 1 : 0;
    if ((left <= 1 && is_slow) ||
        (left <= AT_REST_FACTOR && progress->cycles_at_rest > REST_CYCLES)) {
        progress->cycles_at_rest = 0;
        move_on(progress, states, progress->stop);
        progress->stop = wend_next_stop(states, path->count, progress->at);
        progress->legs_done++;
    }
}

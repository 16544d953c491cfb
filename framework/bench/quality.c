#include "bench/quality.h"

#include <wend/kit/collision.h>
#include <wend/kit/path.h>

/* A shorter step has no direction to speak of. */
static const double LEAST_STEP_M = 0.005;

enum { STATES_NEARBY = 20 };

double mean_curvature(const wend_trajectory *rows)
{
    double turned = 0, last_direction = NAN;
    bool was_forward = true;
    for (uint32_t from = 0, to = 1; to < rows->count; to++) {
        wend_pose a = rows->states[from].pose, b = rows->states[to].pose;
        if (wend_pose_distance(a, b) < LEAST_STEP_M)
            continue;
        double direction = atan2(b.y - a.y, b.x - a.x);
        bool is_forward = cos(direction - b.yaw) >= 0;
        if (!isnan(last_direction)) {
            double turn = fabs(wend_wrap(direction - last_direction));
            turned += is_forward == was_forward ? turn : wend_min(turn, WEND_PI - turn);
        }
        last_direction = direction;
        was_forward = is_forward;
        from = to;
    }
    return turned > 0 ? turned / wend_path_length(rows->states, rows->count) : 0;
}

static wend_point acceleration_into(const wend_state *state)
{
    wend_twist before = state[-1].velocity, after = state->velocity;
    double seconds = state->time - state[-1].time;
    return (wend_point){(after.speed - before.speed) / seconds,
                        (after.lateral_speed - before.lateral_speed) / seconds};
}

double rms_jerk(const wend_trajectory *trace)
{
    double squares = 0;
    for (uint32_t i = 2; i < trace->count; i++) {
        const wend_state *state = &trace->states[i];
        double jerk = wend_distance(acceleration_into(state - 1), acceleration_into(state)) /
                      ((state->time - state[-2].time) / 2);
        squares += jerk * jerk;
    }
    return squares > 0 ? sqrt(squares / (trace->count - 2)) : 0;
}

double least_clearance(const wend_trajectory *rows, const wend_world *world, const wend_body *body)
{
    double least = AMPLE_CLEARANCE_M;
    for (uint32_t i = 0; i < rows->count && least > 0; i++) {
        wend_pose local = wend_relative(world->grid.origin, rows->states[i].pose);
        least = wend_min(least, wend_gap(world, body, local, least));
    }
    return wend_max(least, 0);
}

double distance_from_path(const wend_trajectory *path, uint32_t near, wend_point point)
{
    double least = wend_distance(point, wend_position(path->states[near].pose));
    uint32_t first = near > STATES_NEARBY ? near - STATES_NEARBY : 0;
    for (uint32_t i = first; i + 1 < path->count && i < near + STATES_NEARBY; i++)
        least =
            wend_min(least, wend_segment_distance(wend_position(path->states[i].pose),
                                                  wend_position(path->states[i + 1].pose), point));
    return least;
}

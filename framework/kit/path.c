#include <stdlib.h>
#include <string.h>
#include <wend/kit/memory.h>
#include <wend/kit/path.h>
#include <wend/kit/polygon.h>

/* Poses that went through a file, or a plugin's floats, are off by about this much. */
static const double ROUNDING_M = 1e-5;

/* A change of direction beyond 30 degrees in one step cannot be taken at speed. */
static const double SHARP_CORNER_COSINE = 0.866;

static wend_bool reserve(wend_trajectory *trajectory, uint32_t capacity)
{
    const size_t most_states = UINT32_MAX / 2;
    size_t granted = trajectory->capacity;
    if (capacity > most_states || !WEND_RESERVE(trajectory->states, granted, capacity))
        return false;
    trajectory->capacity = (uint32_t)granted;
    return true;
}

wend_trajectory wend_trajectory_new(void)
{
    return (wend_trajectory){.size = sizeof(wend_trajectory), .reserve = reserve};
}

void wend_trajectory_free(wend_trajectory *trajectory)
{
    free(trajectory->states);
    *trajectory = wend_trajectory_new();
}

bool wend_trajectory_append(wend_trajectory *to, const wend_state *states, uint32_t count)
{
    if (count == 0)
        return true;
    if (to->count + count > to->capacity && !to->reserve(to, to->count + count))
        return false;
    memcpy(to->states + to->count, states, count * sizeof *states);
    to->count += count;
    return true;
}

bool wend_trajectory_copy(wend_trajectory *to, const wend_trajectory *from)
{
    to->count = 0;
    to->flags = from->flags;
    return wend_trajectory_append(to, from->states, from->count);
}

bool wend_trajectory_start(wend_trajectory *trajectory, wend_pose start)
{
    trajectory->count = trajectory->flags = 0;
    return wend_trajectory_push(trajectory, (wend_state){.pose = start});
}

double wend_path_length(const wend_state *states, uint32_t count)
{
    double length = 0;
    for (uint32_t i = 1; i < count; i++)
        length += wend_pose_distance(states[i - 1].pose, states[i].pose);
    return length;
}

bool wend_is_at_position(const wend_goal *goal, wend_pose pose)
{
    /* Storeys lie farther apart than this, and two readings of one lie closer. */
    const double level_m = 0.3;
    bool is_on_level = !(goal->flags & WEND_GOAL_HAS_Z) ||
                       fabs(goal->pose.z - pose.z) <= goal->position_tolerance + level_m;
    return is_on_level &&
           wend_pose_distance(goal->pose, pose) <= goal->position_tolerance + ROUNDING_M;
}

bool wend_is_at_goal(const wend_goal *goal, wend_pose pose)
{
    return wend_is_at_position(goal, pose) &&
           (goal->flags & WEND_GOAL_ANY_HEADING ||
            fabs(wend_wrap(pose.yaw - goal->pose.yaw)) <= goal->heading_tolerance + ROUNDING_M);
}

uint32_t wend_find_passage(const wend_state *states, uint32_t count, uint32_t from,
                           const wend_goal *goal)
{
    for (uint32_t i = from; i < count; i++) {
        wend_pose a = states[i > from ? i - 1 : i].pose, b = states[i].pose;
        double fraction =
            wend_segment_fraction(wend_position(a), wend_position(b), wend_position(goal->pose));
        if (wend_is_at_goal(goal, b) || wend_is_at_goal(goal, wend_interpolate(a, b, fraction)))
            return i;
    }
    return count;
}

const char *wend_step_fault(const wend_robot *robot, wend_pose from, wend_pose to)
{
    /* A chord is a little shorter than its arc, and leans a little where the curvature changes. */
    const double chord_allowance = 1.02, slip_allowance = 0.06;
    double length = wend_pose_distance(from, to), turn = wend_wrap(to.yaw - from.yaw);
    if (length > WEND_MAX_STEP_M + ROUNDING_M || fabs(turn) > WEND_MAX_STEP_RAD + ROUNDING_M)
        return "has states more than 0.1 m or 0.2 rad apart";
    if (wend_can_glide(robot))
        return NULL;

    from.yaw += turn / 2;
    wend_point step = wend_into(wend_frame_of(from), wend_position(to));
    if (!robot->reverse && step.x < -ROUNDING_M)
        return "reverses, which the robot may not";
    if (robot->drive != WEND_HOLONOMIC && fabs(step.y) > slip_allowance * length + ROUNDING_M)
        return "slides sideways";
    if (fabs(turn) * robot->min_turning_radius > chord_allowance * length + ROUNDING_M)
        return "turns tighter than the robot can";
    return NULL;
}

bool wend_is_pivot(wend_pose from, wend_pose to)
{
    const double tightest_radius_m = 0.01;
    return wend_pose_distance(from, to) < tightest_radius_m * fabs(wend_wrap(to.yaw - from.yaw));
}

int wend_step_gear(wend_pose from, wend_pose to)
{
    return wend_is_pivot(from, to) ? 0 : wend_sign(wend_arc_between(from, to).forward);
}

static bool is_standstill(wend_pose from, wend_pose to)
{
    return wend_pose_distance(from, to) + fabs(wend_wrap(to.yaw - from.yaw)) < 1e-9;
}

static bool must_rest(wend_pose before, wend_pose at, wend_pose after)
{
    bool pivots_in = wend_is_pivot(before, at), pivots_out = wend_is_pivot(at, after);
    if (pivots_in && pivots_out)
        return wend_wrap(at.yaw - before.yaw) * wend_wrap(after.yaw - at.yaw) < 0;
    if (pivots_in || pivots_out)
        return true;
    double dot = (at.x - before.x) * (after.x - at.x) + (at.y - before.y) * (after.y - at.y);
    return dot <
           SHARP_CORNER_COSINE * wend_pose_distance(before, at) * wend_pose_distance(at, after);
}

uint32_t wend_next_stop(const wend_state *states, uint32_t count, uint32_t from)
{
    uint32_t before = from;
    for (uint32_t at = from + 1; at + 1 < count; at++) {
        if (is_standstill(states[at].pose, states[at + 1].pose))
            continue;
        if (!is_standstill(states[before].pose, states[at].pose) &&
            must_rest(states[before].pose, states[at].pose, states[at + 1].pose))
            return at;
        before = at;
    }
    return count - 1;
}

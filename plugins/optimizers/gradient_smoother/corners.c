#include "corners.h"

#include <wend/kit/path.h>

/* Each try takes this share of the reach of the last, down to a curve hardly better than a stop. */
static const double SHRINKING = 0.7;
static const double LEAST_REACH_M = 0.04;

/* A curve has states enough for steps of this share of the longest, were they all equal. */
static const double STEP_SHARE = 0.7;

/* A sharper corner is a turn back, which no curve takes at speed. */
static const double SHARPEST_RAD = 2.7;

/* What a curve would replace: the end of the output so far, and the input that follows. */
struct span {
    wend_stretch before, after; /* these share the corner's first state */
};

static wend_pose last_pose(wend_stretch stretch)
{
    return stretch.states[stretch.count - 1].pose;
}

static bool goes_somewhere(const wend_state *step)
{
    const double rounding_m = 1e-6;
    return wend_pose_distance(step[0].pose, step[1].pose) > rounding_m &&
           !wend_is_pivot(step[0].pose, step[1].pose);
}

static int gear_of(const wend_robot *robot, const wend_state *step)
{
    if (!goes_somewhere(step))
        return 0;
    return wend_can_glide(robot) ? 1 : wend_step_gear(step[0].pose, step[1].pose);
}

/* How many of `most` steps, backward or forward from a corner, cover `reach` without a change of
 * gear. The last of them goes somewhere. */
static uint32_t steps_within(const wend_robot *robot, const wend_state *corner, int way,
                             uint32_t most, int gear, double reach)
{
    uint32_t steps = 0;
    for (uint32_t i = 0; i < most && reach > 0; i++) {
        const wend_state *step = way > 0 ? corner + i : corner - i - 1;
        int own = gear_of(robot, step);
        if (own == -gear)
            break;
        reach -= wend_pose_distance(step[0].pose, step[1].pose);
        steps = own == gear ? i + 1 : steps;
    }
    return steps;
}

/* One end of a step, facing the way in which the robot moves there. */
static wend_pose course_of(const wend_robot *robot, const wend_state *step, int end)
{
    wend_pose course = step[end].pose;
    if (wend_can_glide(robot))
        course.yaw = atan2(step[1].pose.y - step[0].pose.y, step[1].pose.x - step[0].pose.x);
    else if (gear_of(robot, step) < 0)
        course.yaw = wend_wrap(course.yaw + WEND_PI);
    return course;
}

/* Leaves a curve of a single state if the corner is too sharp. */
static bool draw_curve(struct rounder *rounder, struct span span)
{
    const wend_robot *robot = rounder->reworker->robot;
    wend_pose start = span.before.states[0].pose, end = last_pose(span.after);
    wend_pose from = course_of(robot, span.before.states, 0);
    wend_pose to = course_of(robot, span.after.states + span.after.count - 2, 1);
    double bend = fabs(wend_wrap(to.yaw - from.yaw)), turn = fabs(wend_wrap(end.yaw - start.yaw));
    if (!wend_trajectory_start(&rounder->curve, start))
        return false;
    if (bend > SHARPEST_RAD)
        return true;

    double size = wend_pose_distance(start, end) / cos(bend / 3) / WEND_MAX_STEP_M +
                  wend_max(bend, turn) / WEND_MAX_STEP_RAD;
    int parts = 1 + (int)(size / STEP_SHARE);
    wend_pose previous = start;
    for (int part = 1; part <= parts; part++) {
        double fraction = (double)part / parts;
        wend_pose pose = wend_cubic_between(from, to, fraction);
        pose.yaw = wend_can_glide(robot) ? wend_interpolate(start, end, fraction).yaw
                                         : wend_wrap(pose.yaw + start.yaw - from.yaw);
        wend_state state = {.pose = part < parts ? pose : end};
        wend_motion step = wend_arc_between(previous, state.pose);
        state.curvature = fabs(step.forward) > fabs(step.sideways) ? step.turn / step.forward : 0;
        if (!wend_trajectory_push(&rounder->curve, state))
            return false;
        previous = state.pose;
    }
    return true;
}

static double cost_of(const struct rounder *rounder, const wend_world *world, wend_stretch stretch)
{
    double cost = wend_path_length(stretch.states, stretch.count);
    for (uint32_t i = 1; i < stretch.count; i++) {
        wend_pose from = stretch.states[i - 1].pose;
        cost += wend_soft_cost_along(world, wend_frame_of(from),
                                     wend_glide_between(from, stretch.states[i].pose),
                                     rounder->soft_weight);
    }
    return cost;
}

static bool is_better(const struct rounder *rounder, const wend_world *world, struct span span)
{
    const wend_robot *robot = rounder->reworker->robot;
    wend_stretch curve = {rounder->curve.states, rounder->curve.count};
    wend_collider collider = wend_planning_collider(world, &rounder->reworker->body);
    /* A stop loses half of the time that braking and speeding up take. In metres: */
    double stop =
        robot->max_speed * robot->max_speed * (1 / robot->max_accel + 1 / robot->max_decel) / 2;
    return curve.count > 1 && wend_next_stop(curve.states, curve.count, 0) == curve.count - 1 &&
           cost_of(rounder, world, curve) <= cost_of(rounder, world, span.before) +
                                                 cost_of(rounder, world, span.after) +
                                                 wend_min(stop, rounder->reach) / 2 &&
           wend_is_drivable(robot, &collider, curve);
}

/* The output ends at the corner where `rest` starts. `taken` gets the steps of `rest` that a curve
 * has replaced, or 0. */
static bool round_corner(struct rounder *rounder, const wend_world *world, wend_stretch rest,
                         wend_trajectory *output, uint32_t *taken)
{
    const wend_robot *robot = rounder->reworker->robot;
    const wend_state *corner = output->states + output->count - 1;
    int gear = gear_of(robot, corner - 1);
    *taken = 0;
    for (double reach = rounder->reach; gear != 0 && reach >= LEAST_REACH_M;) {
        /* A curve is as long on one side as on the other, or it would swing wide. */
        uint32_t back = steps_within(robot, corner, -1, output->count - 1, gear, reach);
        reach = wend_min(reach, wend_path_length(corner - back, back + 1));
        uint32_t on = steps_within(robot, rest.states, 1, rest.count - 1, gear, reach);
        if (on == 0)
            break;
        reach = wend_min(reach, wend_path_length(rest.states, on + 1));
        back = steps_within(robot, corner, -1, back, gear, reach);

        struct span span = {{corner - back, back + 1}, {rest.states, on + 1}};
        if (!draw_curve(rounder, span))
            return false;
        if (is_better(rounder, world, span)) {
            *taken = on;
            output->count -= back;
            return wend_trajectory_append(output, rounder->curve.states + 1,
                                          rounder->curve.count - 1);
        }
        reach *= SHRINKING;
    }
    return true;
}

bool round_corners(struct rounder *rounder, const wend_world *world, wend_stretch stretch,
                   wend_trajectory *output)
{
    const wend_host *host = rounder->reworker->host;
    if (!wend_trajectory_start(output, stretch.states[0].pose))
        return false;
    /* The step that a curve ends with runs as the input's did, so its end may be a corner too. */
    for (uint32_t at = 0, taken = 0; at + 1 < stretch.count; at += taken) {
        uint32_t stop = wend_next_stop(stretch.states, stretch.count, taken > 0 ? at - 1 : at);
        if (!wend_trajectory_append(output, stretch.states + at + 1, stop - at))
            return false;
        at = stop;
        taken = 0;
        wend_stretch rest = {stretch.states + at, stretch.count - at};
        if (host->should_stop(host) == WEND_OK &&
            !round_corner(rounder, world, rest, output, &taken))
            return false;
    }
    return true;
}

#include "leg.h"

#include <wend/kit/dynamics.h>

static double weighted(const struct leg *leg, double length, double turn)
{
    return wend_norm(length, leg->rotation_weight * turn);
}

static double step_length(const struct leg *leg, uint32_t index)
{
    wend_pose a = leg->states[index].pose, b = leg->states[index + 1].pose;
    return weighted(leg, wend_pose_distance(a, b), wend_wrap(b.yaw - a.yaw));
}

struct leg leg_of(const wend_control_request *request, double rotation_weight)
{
    struct leg leg = {request->states, request->next_stop, rotation_weight, 0, 0};
    for (uint32_t i = 0; i < leg.last; i++)
        leg.length += step_length(&leg, i);

    wend_pose a = leg.states[0].pose, b = leg.states[1].pose, pose = request->pose;
    double square = (b.x - a.x) * (b.x - a.x) + (b.y - a.y) * (b.y - a.y);
    double dot = (pose.x - a.x) * (b.x - a.x) + (pose.y - a.y) * (b.y - a.y);
    if (square > 0)
        leg.here = wend_clamp(dot / square * step_length(&leg, 0), 0, leg.length);
    return leg;
}

/* The step that holds a place, and how far through it the place lies. */
static uint32_t locate(const struct leg *leg, double along, double *fraction)
{
    uint32_t index = 0;
    for (; index + 1 < leg->last && along >= step_length(leg, index); index++)
        along -= step_length(leg, index);
    double length = step_length(leg, index);
    *fraction = length > 0 ? along / length : 1;
    return index;
}

wend_pose leg_pose_at(const struct leg *leg, double along)
{
    double fraction = 0;
    const wend_state *from = &leg->states[locate(leg, along, &fraction)];
    if (leg->rotation_weight > 0)
        return wend_interpolate(from[0].pose, from[1].pose, fraction);
    wend_motion step = wend_arc_between(from[0].pose, from[1].pose);
    wend_pose pose = wend_pose_after(from->pose, wend_motion_scaled(step, wend_min(fraction, 1)));
    if (fraction <= 1)
        return pose;
    /* Straight on: the last arc, carried on for a whole lookahead, could curl right round. */
    step.turn = 0;
    return wend_pose_after(pose, wend_motion_scaled(step, fraction - 1));
}

double leg_speed_at(const struct leg *leg, double along)
{
    double fraction = 0;
    const wend_state *from = &leg->states[locate(leg, along, &fraction)];
    double before = weighted(leg, wend_twist_speed(from[0].velocity), from[0].velocity.turn_rate);
    double after = weighted(leg, wend_twist_speed(from[1].velocity), from[1].velocity.turn_rate);
    /* Braking for a stop is the controller's job, and a robot at rest has to be asked to move. */
    if (after == 0)
        return before > 0 ? before : INFINITY;
    if (after >= before)
        return after;
    return sqrt(before * before + wend_min(fraction, 1) * (after * after - before * before));
}

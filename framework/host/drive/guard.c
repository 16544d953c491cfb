#include "host/drive/guard.h"

#include <wend/kit/collision.h>
#include <wend/kit/dynamics.h>
#include <wend/kit/grid.h>

/* A robot that is already inside its margin may only creep. */
static const double CREEP_SPEED = 0.1;
static const double CREEP_STEP_M = 0.002;

static const double REST_SPEED = 0.005;

/* From inside the margin the gap may not shrink below half of it, or below what it is already.
 * That is not enough for an overlap, which can get shallower at one end and deeper at the other. */
static bool backs_off(const struct guard *guard, const wend_world *world, wend_pose pose,
                      wend_motion motion)
{
    double margin = guard->settings->margin;
    double least = wend_min(wend_gap(world, guard->body, pose, margin), margin / 2) - 1e-6;
    int steps = 1 + (int)(wend_travel(guard->body, motion) / CREEP_STEP_M);
    for (int i = 1; i <= steps; i++) {
        wend_pose at = wend_pose_after(pose, wend_motion_scaled(motion, (double)i / steps));
        double gap = wend_gap(world, guard->body, at, margin);
        if (gap < least || (gap < 0 && wend_gains_overlap(world, guard->robot, pose, at)))
            return false;
    }
    return true;
}

/* Where the robot will be when a new command takes effect. */
struct outlook {
    const struct guard *guard;
    struct guarded_state state;
    wend_collider collider;
    wend_pose pose;
    bool is_inside_margin;
};

static bool has_room_to_stop(const struct outlook *outlook, wend_twist twist)
{
    const struct guard *guard = outlook->guard;
    const wend_world *world = outlook->collider.world;
    wend_motion motion = wend_stopping_motion(guard->robot, twist, guard->period);
    wend_pose end = wend_pose_after(outlook->pose, motion);
    if (wend_cell_at(&world->grid, wend_position(end)) == WEND_OFF_GRID)
        return false;
    if (outlook->is_inside_margin)
        return backs_off(guard, world, outlook->pose, motion);
    return wend_motion_is_free(&outlook->collider, wend_frame_of(outlook->pose), motion);
}

/* What the robot does before a new command can take effect. Its velocity goes from the measured one
 * to the commanded one, and is taken to be as fast as the faster all the while. */
static wend_motion motion_meanwhile(const struct guard *guard, struct guarded_state state)
{
    wend_motion a = wend_motion_of(state.measured, guard->settings->reaction_time);
    wend_motion b = wend_motion_of(state.commanded, guard->settings->reaction_time);
    wend_motion sum = {a.forward + b.forward, a.sideways + b.sideways, a.turn + b.turn, false};
    double first = wend_travel(guard->body, a), second = wend_travel(guard->body, b);
    return wend_motion_scaled(sum, first + second > 0 ? wend_max(first, second) / (first + second)
                                                      : 0.5);
}

/* How far a car's wheels can turn towards a twist's arc in one cycle. */
static double steering_towards(const struct guard *guard, double steering, wend_twist twist)
{
    if (guard->robot->drive != WEND_ACKERMANN || twist.speed == 0)
        return steering;
    double swing = guard->robot->max_steering_rate * guard->period;
    return wend_clamp(atan(guard->robot->wheelbase * twist.turn_rate / twist.speed),
                      steering - swing, steering + swing);
}

static wend_command next_towards(const struct guard *guard, struct guarded_state state,
                                 wend_twist wanted, wend_command next)
{
    next.twist = wend_ramp_twist(guard->robot, state.commanded, wanted, guard->period);
    next.steering = steering_towards(guard, state.steering, next.twist);
    if (guard->robot->drive == WEND_ACKERMANN)
        next.twist.turn_rate = next.twist.speed * tan(next.steering) / guard->robot->wheelbase;
    return next;
}

static bool slow_until_safe(const struct outlook *outlook, wend_twist wanted, wend_command *command)
{
    static const double shares[] = {1, 0.8, 0.6, 0.4, 0.2, 0.05};
    for (size_t i = 0; i < WEND_COUNT(shares); i++) {
        wend_command next = next_towards(outlook->guard, outlook->state,
                                         wend_twist_scaled(wanted, shares[i]), *command);
        if (has_room_to_stop(outlook, next.twist)) {
            *command = next;
            return true;
        }
    }
    return false;
}

wend_status guard_check(const struct guard *guard, const wend_world *world,
                        struct guarded_state state, wend_twist wanted, wend_command *command,
                        wend_error *error)
{
    command->twist = (wend_twist){0};
    command->steering = state.steering;
    if (!wend_twist_is_finite(wanted))
        return wend_fail(error, WEND_NO_SAFE_COMMAND, "the command is not finite");
    wend_motion meanwhile = motion_meanwhile(guard, state);
    wend_pose pose = wend_pose_after(state.pose, meanwhile);
    wanted =
        wend_limit_twist(guard->robot, wanted, wend_speed_limit_at(world, wend_position(pose)));
    double travel = wend_travel(guard->body, wend_motion_of(wanted, 1));
    if (travel == 0 && wanted.turn_rate == 0)
        return WEND_OK;

    wend_collider collider = {world, guard->body, guard->settings->margin};
    bool is_inside_margin = !wend_pose_is_free(&collider, state.pose);
    bool is_too_late = is_inside_margin
                           ? !backs_off(guard, world, state.pose, meanwhile)
                           : !wend_motion_is_free(&collider, wend_frame_of(state.pose), meanwhile);
    if (is_inside_margin && travel > CREEP_SPEED)
        wanted = wend_twist_scaled(wanted, CREEP_SPEED / travel);
    struct outlook outlook = {guard, state, collider, pose, is_inside_margin};
    if (!is_too_late && slow_until_safe(&outlook, wanted, command))
        return WEND_OK;

    /* Often an overlap can only be slid out of, while the controller already steers for beyond. */
    wend_twist straight = {wanted.speed, wanted.lateral_speed};
    if (!is_too_late && is_inside_margin && wanted.turn_rate != 0 &&
        wend_twist_speed(straight) > 0 &&
        wend_gap(world, guard->body, state.pose, collider.margin) < 0 &&
        slow_until_safe(&outlook, straight, command))
        return WEND_OK;

    /* At rest, a car may still steer: perhaps it is only the wheels that point the wrong way. */
    if (state.commanded.speed == 0 && fabs(state.measured.speed) < REST_SPEED)
        command->steering = steering_towards(guard, state.steering, wanted);
    return wend_fail(error, WEND_NO_SAFE_COMMAND, "an obstacle leaves no room to move and stop");
}

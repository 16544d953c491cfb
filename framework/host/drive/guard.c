#include "host/drive/guard.h"

#include <wend/kit/collision.h>
#include <wend/kit/dynamics.h>
#include <wend/kit/grid.h>

/* A robot that is already inside its margin may only creep. */
static const double CREEP_SPEED = 0.1;
static const double CREEP_STEP_M = 0.002;

/* From inside the margin the gap may not shrink below half of it, or below what it is already. */
static bool backs_off(const struct guard *guard, const wend_world *world, wend_pose pose,
                      wend_motion motion)
{
    double margin = guard->settings->margin;
    double least = wend_min(wend_gap(world, guard->body, pose, margin), margin / 2) - 1e-6;
    int steps = 1 + (int)(wend_travel(guard->body, motion) / CREEP_STEP_M);
    for (int i = 1; i <= steps; i++) {
        wend_pose at = wend_pose_after(pose, wend_motion_scaled(motion, (double)i / steps));
        if (wend_gap(world, guard->body, at, margin) < least)
            return false;
    }
    return true;
}

static bool has_room_to_stop(const struct guard *guard, const wend_collider *collider,
                             wend_pose pose, bool is_inside_margin, wend_twist twist)
{
    const wend_world *world = collider->world;
    wend_motion motion =
        wend_stopping_motion(guard->robot, twist, guard->period + guard->settings->reaction_time);
    if (wend_cell_at(&world->grid, wend_position(wend_pose_after(pose, motion))) == WEND_OFF_GRID)
        return false;
    if (is_inside_margin)
        return backs_off(guard, world, pose, motion);
    return wend_motion_is_free(collider, wend_frame_of(pose), motion);
}

wend_status guard_check(const struct guard *guard, const wend_world *world, wend_pose pose,
                        wend_twist last, wend_twist *command, wend_error *error)
{
    static const double shares[] = {1, 0.8, 0.6, 0.4, 0.2, 0.05};
    wend_twist wanted = *command;
    *command = (wend_twist){0};
    if (!wend_twist_is_finite(wanted))
        return wend_fail(error, WEND_NO_SAFE_COMMAND, "the command is not finite");
    wanted =
        wend_limit_twist(guard->robot, wanted, wend_speed_limit_at(world, wend_position(pose)));
    double travel = wend_travel(guard->body, wend_motion_of(wanted, 1));
    if (travel == 0 && wanted.turn_rate == 0)
        return WEND_OK;

    wend_collider collider = {world, guard->body, guard->settings->margin};
    bool is_inside_margin = !wend_pose_is_free(&collider, pose);
    if (is_inside_margin && travel > CREEP_SPEED)
        wanted = wend_twist_scaled(wanted, CREEP_SPEED / travel);
    for (size_t i = 0; i < WEND_COUNT(shares); i++) {
        wend_twist next = wend_ramp_twist(guard->robot, last, wend_twist_scaled(wanted, shares[i]),
                                          guard->period);
        if (has_room_to_stop(guard, &collider, pose, is_inside_margin, next)) {
            *command = next;
            return WEND_OK;
        }
    }
    return wend_fail(error, WEND_NO_SAFE_COMMAND, "an obstacle leaves no room to move and stop");
}

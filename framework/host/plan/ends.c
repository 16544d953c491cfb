#include "host/plan/ends.h"

#include <wend/kit/escape.h>
#include <wend/kit/grid.h>
#include <wend/kit/path.h>

/* How far round a blocked pose to look for a free one to mention. */
static const double HINT_RADIUS_M = 1;

/* Starts a sentence such as "goal (4.20, 1.10) ". */
static void name_place(const wend_world *world, const char *name, wend_pose pose, wend_error *error)
{
    wend_pose at = wend_compose(world->grid.origin, pose);
    wend_fail(error, WEND_OK, "%s (%.2f, %.2f) ", name, at.x, at.y);
}

static bool is_off_map(const wend_world *world, const char *name, wend_pose pose, wend_error *error)
{
    if (wend_cell_at(&world->grid, wend_position(pose)) != WEND_OFF_GRID)
        return false;
    wend_pose near = world->grid.origin;
    wend_point far = wend_out_of(wend_frame_of(near), wend_grid_box(&world->grid).max);
    name_place(world, name, pose, error);
    wend_error_append(error, "is off the map, which reaches from (%.2f, %.2f) to (%.2f, %.2f)",
                      near.x, near.y, far.x, far.y);
    return true;
}

static void explain_blocked(const wend_collider *collider, const char *name, wend_goal goal,
                            wend_error *error)
{
    const wend_world *world = collider->world;
    double gap = wend_gap(world, collider->body, goal.pose, collider->margin);
    bool is_unknown =
        world->cost[wend_cell_at(&world->grid, wend_position(goal.pose))] == WEND_COST_UNKNOWN;
    name_place(world, name, goal.pose, error);
    wend_error_append(error, "is blocked: ");
    if (is_unknown && !(world->flags & WEND_UNKNOWN_IS_FREE))
        wend_error_append(error, "it lies in unknown space, which world.unknown makes solid");
    else if (gap < -0.005)
        wend_error_append(error, "the footprint overlaps an obstacle by %.2f m", -gap);
    else if (gap < WEND_SKIN_M)
        wend_error_append(error, "the footprint touches an obstacle");
    else
        wend_error_append(error, "the footprint is %.3f m from an obstacle, and must keep %.3f m",
                          gap, collider->margin);

    wend_goal moved = goal;
    if (wend_move_to_free(collider, &moved, HINT_RADIUS_M))
        wend_error_append(error, "; the nearest free pose is %.2f m away",
                          wend_pose_distance(goal.pose, moved.pose));
}

wend_status clear_start(const struct planning *planning, struct plan *plan, wend_error *error)
{
    wend_collider collider = wend_planning_collider(plan->world, &planning->body);
    if (is_off_map(plan->world, "start", plan->start, error))
        return WEND_START_OFF_MAP;
    if (!wend_trajectory_start(&plan->path, plan->start))
        return wend_out_of_memory(error);
    if (wend_pose_is_free(&collider, plan->start))
        return WEND_OK;

    /* A cell's worth of overlap can be the map's coarseness. More means that the pose is wrong. */
    double deepest = wend_min(plan->world->grid.resolution, planning->body.core.radius / 2);
    wend_status status = WEND_START_BLOCKED;
    if (wend_gap(plan->world, &planning->body, plan->start, collider.margin) > -deepest)
        status =
            wend_escape(&collider, planning->robot, planning->settings->escape_length, &plan->path);
    plan->first_clear = plan->path.count - 1;
    if (status == WEND_OUT_OF_MEMORY)
        return wend_out_of_memory(error);
    if (status != WEND_OK)
        explain_blocked(&collider, "start", (wend_goal){.pose = plan->start}, error);
    return status;
}

wend_status clear_goals(const struct planning *planning, struct plan *plan, wend_error *error)
{
    wend_collider collider = wend_planning_collider(plan->world, &planning->body);
    for (uint32_t i = 0; i < plan->goal_count; i++) {
        wend_goal *goal = &plan->goals[i];
        wend_pose asked = goal->pose;
        bool is_on_map = wend_cell_at(&plan->world->grid, wend_position(asked)) != WEND_OFF_GRID;
        if (is_on_map && wend_goal_is_free(&collider, goal))
            continue;
        if (wend_move_to_free(&collider, goal, planning->settings->move_goal)) {
            plan->goal_offset = wend_max(plan->goal_offset, wend_pose_distance(asked, goal->pose));
            continue;
        }
        char name[32] = "goal";
        if (i + 1 < plan->goal_count)
            snprintf(name, sizeof name, "via-point %u", i + 1);
        plan->failed_goal = i;
        if (is_off_map(plan->world, name, asked, error))
            return WEND_GOAL_OFF_MAP;
        explain_blocked(&collider, name, *goal, error);
        return WEND_GOAL_BLOCKED;
    }
    return WEND_OK;
}

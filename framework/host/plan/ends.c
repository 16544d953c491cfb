#include "host/plan/ends.h"

#include <wend/kit/escape.h>
#include <wend/kit/footing.h>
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

wend_status blame_place(const wend_world *world, const char *name, wend_pose pose,
                        wend_status status, wend_error *error)
{
    if (status == WEND_OK)
        return status;
    wend_error why = *error;
    name_place(world, name, pose, error);
    wend_error_append(error, "%s", why.text);
    return status;
}

/* The flat world round one end of a plan: on a surface, the level that the end is on. */
struct place {
    wend_collider collider;
    wend_pose corner; /* that world's zero */
    wend_vicinity vicinity;
};

static wend_status find_place(const struct planning *planning, const wend_world *world,
                              const char *name, wend_goal *end, struct place *place,
                              wend_error *error)
{
    place->collider = wend_planning_collider(world, &planning->body);
    place->corner = (wend_pose){0};
    if (!world->surface)
        return WEND_OK;
    TRY(blame_place(world, name, end->pose, wend_choose_storey(world, planning->robot, end, error),
                    error));
    wend_vicinity_init(&place->vicinity, world, wend_patch_at(world, end->pose),
                       wend_position(end->pose), INFINITY);
    place->collider.world = &place->vicinity.world;
    place->corner = place->vicinity.corner;
    return WEND_OK;
}

static wend_pose shifted(wend_pose pose, wend_pose by, double factor)
{
    return (wend_pose){pose.x + factor * by.x, pose.y + factor * by.y, pose.yaw, pose.z};
}

static wend_status escape(const struct planning *planning, const struct place *place,
                          struct plan *plan, wend_error *error)
{
    const wend_collider *collider = &place->collider;
    wend_trajectory *path = &plan->path;
    wend_pose start = path->states[0].pose = shifted(plan->start, place->corner, -1);

    /* A cell's worth of overlap can be the map's coarseness. More means that the pose is wrong. */
    double deepest = wend_min(plan->world->grid.resolution, planning->body.core.radius / 2);
    wend_status status = WEND_START_BLOCKED;
    if (wend_gap(collider->world, &planning->body, start, collider->margin) > -deepest)
        status = wend_escape(collider, planning->robot, planning->settings->escape_length, path);
    plan->first_clear = path->count - 1;
    path->states[0].pose = plan->start;
    for (uint32_t i = 1; i < path->count; i++)
        path->states[i].pose = shifted(path->states[i].pose, place->corner, 1);
    if (plan->world->surface)
        wend_drape(plan->world, path->states, path->count);

    if (status == WEND_OUT_OF_MEMORY)
        return wend_out_of_memory(error);
    if (status != WEND_OK)
        explain_blocked(collider, "start", (wend_goal){.pose = start}, error);
    return status;
}

wend_status clear_start(const struct planning *planning, struct plan *plan, wend_error *error)
{
    struct place place;
    wend_goal start = {.pose = plan->start, .flags = WEND_GOAL_HAS_Z};
    if (is_off_map(plan->world, "start", plan->start, error))
        return WEND_START_OFF_MAP;
    if (find_place(planning, plan->world, "start", &start, &place, error) != WEND_OK)
        return WEND_START_BLOCKED;
    plan->start = start.pose;
    if (!wend_trajectory_start(&plan->path, plan->start))
        return wend_out_of_memory(error);
    if (wend_pose_is_free(&place.collider, shifted(plan->start, place.corner, -1)))
        return WEND_OK;
    return escape(planning, &place, plan, error);
}

static wend_status clear_goal(const struct planning *planning, struct plan *plan, const char *name,
                              wend_goal *goal, wend_error *error)
{
    struct place place;
    bool is_on_map = !is_off_map(plan->world, name, goal->pose, error);
    if (!is_on_map && plan->world->surface)
        return WEND_GOAL_OFF_MAP;
    TRY(find_place(planning, plan->world, name, goal, &place, error));
    wend_goal near = *goal;
    wend_pose asked = near.pose = shifted(goal->pose, place.corner, -1);
    if (is_on_map && wend_goal_is_free(&place.collider, &near))
        return WEND_OK;
    if (wend_move_to_free(&place.collider, &near, planning->settings->move_goal)) {
        plan->goal_offset = wend_max(plan->goal_offset, wend_pose_distance(asked, near.pose));
        goal->pose = shifted(near.pose, place.corner, 1);
        goal->pose.z = asked.z;
        return find_place(planning, plan->world, name, goal, &place, error);
    }
    if (!is_on_map)
        return WEND_GOAL_OFF_MAP;
    explain_blocked(&place.collider, name, near, error);
    return WEND_GOAL_BLOCKED;
}

wend_status clear_goals(const struct planning *planning, struct plan *plan, wend_error *error)
{
    for (uint32_t i = 0; i < plan->goal_count; i++) {
        char name[32] = "goal";
        if (i + 1 < plan->goal_count)
            snprintf(name, sizeof name, "via-point %u", i + 1);
        wend_status status = clear_goal(planning, plan, name, &plan->goals[i], error);
        if (status != WEND_OK) {
            plan->failed_goal = i;
            return status;
        }
    }
    return WEND_OK;
}

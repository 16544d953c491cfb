#include "host/plan/validate.h"

#include "host/runtime.h"

#include <wend/kit/footing.h>
#include <wend/kit/path.h>

/* The first state may differ from the start by no more than a float's rounding. */
static const double START_TOLERANCE = 1e-4;

static wend_status fail_at_state(const struct path_rules *rules, const wend_trajectory *path,
                                 uint32_t index, const char *fault, wend_error *error)
{
    wend_pose at = wend_compose(rules->world->grid.origin, path->states[index].pose);
    return wend_fail(error, WEND_INVALID, "the path %s at state %u of %u (%.2f, %.2f)", fault,
                     index, path->count, at.x, at.y);
}

static const char *state_fault(const struct path_rules *rules, const wend_trajectory *path,
                               uint32_t index)
{
    const wend_state *state = &path->states[index];
    if (!wend_pose_is_finite(state->pose) || !wend_twist_is_finite(state->velocity) ||
        !isfinite(state->curvature) || !isfinite(state->time))
        return "has a value that is not finite";
    if (wend_cell_at(&rules->world->grid, wend_position(state->pose)) == WEND_OFF_GRID)
        return "leaves the map";
    if (index == 0)
        return NULL;
    if (path->flags & WEND_TRAJECTORY_TIMED && state->time < state[-1].time)
        return "goes back in time";
    return wend_step_fault(rules->robot, state[-1].pose, state->pose);
}

static wend_status check_ends(const struct path_rules *rules, const wend_trajectory *path,
                              wend_error *error)
{
    wend_goal start = {rules->start, START_TOLERANCE, START_TOLERANCE, 0, 0};
    if (!wend_is_at_goal(&start, path->states[0].pose))
        return fail_at_state(rules, path, 0, "does not begin at the start, but", error);
    if (!rules->goal)
        return WEND_OK;
    if (!wend_is_at_goal(rules->goal, path->states[path->count - 1].pose))
        return fail_at_state(rules, path, path->count - 1, "does not end at the goal, but", error);
    for (uint32_t i = 0, at = 0; i < rules->via_count; i++) {
        at = wend_find_passage(path->states, path->count, at > 0 ? at - 1 : 0, &rules->via[i]);
        if (at == path->count)
            return wend_fail(error, WEND_INVALID, "the path misses via-point %u", i + 1);
    }
    return WEND_OK;
}

wend_status validate_path(const struct path_rules *rules, const wend_trajectory *path,
                          wend_error *error)
{
    if (path->count == 0 || path->count > path->capacity)
        return wend_fail(error, WEND_INVALID, "the path is empty, or overran its buffer");
    for (uint32_t i = 0; i < path->count; i++) {
        const char *fault = state_fault(rules, path, i);
        if (fault)
            return fail_at_state(rules, path, i, fault, error);
    }
    TRY(check_ends(rules, path, error));
    if (rules->first_clear >= path->count)
        return WEND_OK;

    wend_collider collider = {rules->world, rules->body, rules->margin};
    uint32_t contact =
        rules->first_clear + wend_first_misstep(&collider, path->states + rules->first_clear,
                                                path->count - rules->first_clear);
    if (contact == path->count)
        return WEND_OK;
    if (rules->world->surface)
        return fail_at_state(rules, path, contact, "collides, or leaves the ground,", error);
    return fail_at_state(rules, path, contact,
                         collider.margin > 0 ? "collides, or enters the padding," : "collides",
                         error);
}

/* What a stack does at rest: take a map, and plan on it. */
#include "host/stack.h"

#include "host/drive/straggler.h"
#include "host/locations.h"
#include "host/plan/ends.h"
#include "host/record/dump.h"

#include <wend/kit/footing.h>
#include <wend/kit/path.h>

static wend_status check_idle(const wend_stack *stack, wend_error *error)
{
    if (!stack->navigator)
        return straggler_check(stack, error);
    return wend_fail(error, WEND_UNSUPPORTED, "the stack is driving; close its navigator first");
}

static wend_status prepare_planner(wend_stack *stack, wend_error *error)
{
    if (!stack->planning.planner)
        return WEND_OK;
    return planning_prepare(&stack->planning, world_builder_newest(&stack->builder),
                            world_builder_take_changes(&stack->builder), error);
}

wend_status stack_read_map(const wend_stack *stack, const char *name, double resolution,
                           struct map **map, wend_error *error)
{
    struct services services = stack->services;
    if (resolution > 0)
        services.resolution = resolution;
    const wend_node *named = wend_node_find(stack->settings.maps, name);
    if (!named)
        return map_read(&services, name, map, error);

    wend_arena arena = {0};
    const char *path = is_bare_name(named->text) ? named->text : path_in(&arena, named);
    wend_status status = path ? map_read(&services, path, map, error) : wend_out_of_memory(error);
    wend_arena_free(&arena);
    return wend_blame(named->place, status, error);
}

wend_status stack_take_map(wend_stack *stack, struct map *map, wend_error *error)
{
    wend_status status = world_builder_reset(&stack->builder, &map->data, error);
    if (status == WEND_OK) {
        map_free(stack->map);
        stack->map = map;
        return WEND_OK;
    }
    wend_error again;
    if (stack->map)
        world_builder_reset(&stack->builder, &stack->map->data, &again);
    map_free(map);
    return status;
}

wend_status stack_load_map(wend_stack *stack, const char *name, double resolution,
                           wend_error *error)
{
    struct map *map = NULL;
    TRY(check_idle(stack, error));
    TRY(stack_read_map(stack, name, resolution, &map, error));
    double began = wall_time();
    TRY(stack_take_map(stack, map, error));
    TRY(prepare_planner(stack, error));
    stack->prepare_s = wall_time() - began;
    return WEND_OK;
}

wend_status stack_forget(wend_stack *stack, wend_error *error)
{
    planning_forget(&stack->planning);
    if (world_builder_is_live(&stack->builder))
        TRY(world_builder_reset(&stack->builder, &stack->map->data, error));
    return prepare_planner(stack, error);
}

wend_status stack_require(const wend_stack *stack, int32_t kind, const char *preface,
                          wend_error *error)
{
    if (stack->components[kind].count > 0)
        return WEND_OK;
    return wend_fail_at(error, WEND_BAD_CONFIG, stack->config.root.place,
                        "%sthe stack needs a \"%s\"", preface, kind_name(kind));
}

wend_status stack_check_ready(const wend_stack *stack, wend_error *error)
{
    TRY(stack_require(stack, WEND_KIND_PLANNER, "", error));
    if (!world_builder_newest(&stack->builder))
        return wend_fail(error, WEND_BAD_CONFIG, "the stack has no map; load one first");
    return check_idle(stack, error);
}

bool stack_is_simulated(const wend_stack *stack)
{
    const struct components *drivers = &stack->components[WEND_KIND_DRIVER];
    for (uint32_t i = 0; i < drivers->count; i++)
        if (!(drivers->items[i].plugin.descriptor.capabilities & WEND_DRIVER_SIMULATES))
            return false;
    return drivers->count > 0;
}

wend_status stack_localize_goal(const wend_stack *stack, wend_goal *goal, wend_error *error)
{
    if (!wend_pose_is_finite(goal->pose) || !isfinite(goal->speed) ||
        !(goal->position_tolerance >= 0 && goal->heading_tolerance >= 0))
        return wend_fail(error, WEND_BAD_CONFIG,
                         "a pose must be finite, and its tolerances must not be negative");
    goal->pose = wend_relative(stack->map->data.grid.origin, goal->pose);
    const wend_world *world = world_builder_newest(&stack->builder);
    if (!world || !world->surface) {
        goal->pose.z = 0;
        goal->flags &= ~(uint64_t)WEND_GOAL_HAS_Z;
        return WEND_OK;
    }
    /* Ground that is missing now may yet be seen, so a failure is left for the plan to find. */
    wend_choose_storey(world, &stack->robot, goal, &(wend_error){""});
    return WEND_OK;
}

wend_status stack_check_storey(const wend_stack *stack, const char *name, wend_goal place,
                               wend_error *error)
{
    TRY(stack_localize_goal(stack, &place, error));
    const wend_world *world = world_builder_newest(&stack->builder);
    if (world && world->surface &&
        wend_choose_storey(world, &stack->robot, &place, error) == WEND_BAD_CONFIG)
        return blame_place(world, name, place.pose, WEND_BAD_CONFIG, error);
    return WEND_OK;
}

/* On a surface the world learns where the robot is, so that its planes show that level. */
static wend_status take_start(wend_stack *stack, wend_pose pose, wend_error *error)
{
    wend_goal checked = {.pose = pose, .flags = WEND_GOAL_HAS_Z};
    TRY(stack_localize_goal(stack, &checked, error));
    wend_pose *start = &stack->plan.start;
    *start = checked.pose;
    const wend_world *world = world_builder_newest(&stack->builder);
    if (!world->surface)
        return WEND_OK;
    wend_status status = wend_choose_start_storey(world, &stack->robot, start, error);
    if (status == WEND_BAD_CONFIG)
        return blame_place(world, "start", *start, status, error);
    return world_builder_update(&stack->builder, world->stamp, *start, error);
}

static wend_status take_query(wend_stack *stack, const wend_query *query, wend_error *error)
{
    struct plan *plan = &stack->plan;
    TRY(take_start(stack, query->start, error));
    plan->world = world_builder_newest(&stack->builder);
    plan->seed = query->seed;
    plan->goal_count = 0;
    for (uint32_t i = 0; i <= query->via_count; i++) {
        wend_goal goal = i < query->via_count ? query->via[i] : query->goal;
        TRY(stack_localize_goal(stack, &goal, error));
        if (!plan_add_goal(plan, goal))
            return wend_out_of_memory(error);
    }
    return WEND_OK;
}

static wend_status make_route(wend_stack *stack, wend_pose start, wend_error *error)
{
    wend_trajectory *states = &stack->route_states;
    if (!wend_trajectory_copy(states, &stack->plan.path))
        return wend_out_of_memory(error);
    stack->route.length = wend_path_length(states->states, states->count);

    wend_pose origin = stack->plan.world->grid.origin;
    wend_frame frame = wend_frame_of(origin);
    for (uint32_t i = 0; i < states->count; i++) {
        wend_pose *pose = &states->states[i].pose;
        wend_point at = wend_out_of(frame, wend_position(*pose));
        *pose = (wend_pose){at.x, at.y, wend_wrap(origin.yaw + pose->yaw), origin.z + pose->z};
    }
    start.z = states->states[0].pose.z;
    states->states[0].pose = start;
    stack->route.states = states->states;
    stack->route.count = states->count;
    stack->route.goal_offset = stack->plan.goal_offset;
    return WEND_OK;
}

wend_status stack_plan(wend_stack *stack, const wend_query *query, wend_error *error)
{
    stack->route = (wend_route){.size = sizeof stack->route};
    TRY(stack_check_ready(stack, error));
    TRY(take_query(stack, query, error));
    TRY(prepare_planner(stack, error));
    planning_forget(&stack->planning);

    struct dump dump = dump_begin(stack, &stack->plan);
    double began = wall_time();
    wend_status status = plan_path(&stack->planning, &stack->plan, error);
    if (status == WEND_OK) {
        optimize_path(&stack->planning, &stack->plan);
        status = make_route(stack, query->start, error);
    }
    stack->route.time_s = wall_time() - began;
    dump_finish(dump, status, error);
    return status;
}

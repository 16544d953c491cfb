/* Starting over somewhere else: on another map, or at another pose. */
#include "host/drive/navigator.h"

static void abandon_mission(wend_navigator *navigator, const wend_error *reason)
{
    record_cancel(navigator->vehicle.recorder);
    if (navigator_is_busy(navigator))
        mission_end(navigator, WEND_CANCELLED, reason);
}

wend_status navigator_switch_map(wend_navigator *navigator, struct map *map, const wend_pose *pose,
                                 wend_error *error)
{
    wend_stack *stack = navigator->stack;
    struct vehicle *vehicle = &navigator->vehicle;
    wend_pose before = wend_compose(stack->map->data.grid.origin, vehicle->pose);
    abandon_mission(navigator, &(wend_error){"the map was changed"});

    wend_status status = stack_take_map(stack, map, error);
    navigator->is_broken = navigator->is_broken || status == WEND_OK || !navigator_world(navigator);
    TRY(status);
    TRY(world_builder_warm_up(&stack->builder, error));
    bool has_pose = pose || vehicle->is_placed || vehicle->has_start;
    wend_pose after = pose ? *pose : before;
    TRY(vehicle_relocate(vehicle, has_pose, after, error));
    record_new_map(vehicle->recorder,
                   (struct move_record){has_pose, after, vehicle->velocity, vehicle->commanded});
    navigator->is_broken = false;
    return WEND_OK;
}

wend_status navigator_place(wend_navigator *navigator, wend_pose pose, wend_error *error)
{
    wend_stack *stack = navigator->stack;
    struct vehicle *vehicle = &navigator->vehicle;
    if (navigator->is_broken)
        return wend_fail(error, WEND_BAD_CONFIG, "the last change of map failed halfway");
    TRY(vehicle_place(vehicle, pose, error));
    abandon_mission(navigator, &(wend_error){"the robot was placed somewhere else"});

    /* What was sensed lies where the old pose put it, and a simulator's clock has started over. */
    if (world_builder_is_live(&stack->builder)) {
        navigator->is_broken = true;
        TRY(world_builder_reset(&stack->builder, &stack->map->data, error));
        TRY(world_builder_warm_up(&stack->builder, error));
        navigator->is_broken = false;
    }
    record_placing(vehicle->recorder,
                   (struct move_record){true, pose, vehicle->velocity, vehicle->commanded});
    return WEND_OK;
}

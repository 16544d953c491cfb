/* The public face of libwend. It settles sizes, locale and locking; others do the work. */
#include "host/drive/retune.h"
#include "host/world/save.h"

#include <string.h>
#include <wend/kit/grid.h>

const char *wend_version(void)
{
    return WEND_VERSION;
}

const char *wend_status_text(wend_status status)
{
    return wend_status_name(status);
}

static wend_status with_locale_restored(locale_t saved, wend_status status)
{
    uselocale(saved);
    return status;
}

static wend_status open_stack(const wend_stack_options *options, wend_stack **stack,
                              wend_error *error)
{
    if (!options->stack)
        return wend_fail(error, WEND_BAD_CONFIG, "the options name no stack, or lack their size");
    struct config config = {0};
    wend_status status = config_load(&config, options->stack, error);
    for (uint32_t i = 0; i < options->setting_count && status == WEND_OK; i++)
        status = config_set(&config, options->settings[i], error);
    if (status == WEND_OK)
        return stack_open(&config, (struct logger){options->log, options->log_context}, stack,
                          error);
    wend_arena_free(&config.arena);
    return status;
}

wend_status wend_stack_open(const wend_stack_options *options, wend_stack **stack,
                            wend_error *error)
{
    wend_stack_options own;
    copy_sized(&own, sizeof own, options);
    *stack = NULL;
    locale_t saved = use_plain_locale();
    return with_locale_restored(saved, open_stack(&own, stack, error));
}

void wend_stack_close(wend_stack *stack)
{
    if (stack)
        navigator_close(stack->navigator);
    stack_close(stack);
}

wend_status wend_stack_load_map(wend_stack *stack, const char *map, wend_error *error)
{
    locale_t saved = use_plain_locale();
    return with_locale_restored(saved, stack_load_map(stack, map, 0, error));
}

wend_goal wend_stack_goal(const wend_stack *stack, wend_pose pose, uint64_t flags)
{
    const struct tolerance_settings *tolerance = &stack->settings.tolerance;
    return (wend_goal){pose, tolerance->position, tolerance->heading, 0, flags};
}

wend_status wend_stack_plan(wend_stack *stack, const wend_query *query, const wend_route **route,
                            wend_error *error)
{
    wend_query own;
    copy_sized(&own, sizeof own, query);
    *route = &stack->route;
    locale_t saved = use_plain_locale();
    return with_locale_restored(saved, stack_plan(stack, &own, error));
}

wend_status wend_navigator_open(wend_stack *stack, const wend_navigator_options *options,
                                wend_navigator **navigator, wend_error *error)
{
    wend_navigator_options own;
    copy_sized(&own, sizeof own, options);
    *navigator = NULL;
    locale_t saved = use_plain_locale();
    return with_locale_restored(saved, navigator_open(stack, &own, navigator, error));
}

void wend_navigator_close(wend_navigator *navigator)
{
    navigator_close(navigator);
}

wend_status wend_navigator_send(wend_navigator *navigator, const wend_goal *goals, uint32_t count,
                                wend_error *error)
{
    pthread_mutex_lock(&navigator->lock);
    wend_status status = mission_start(navigator, goals, count, error);
    if (status == WEND_OK)
        record_goals(navigator->vehicle.recorder, goals, count);
    pthread_mutex_unlock(&navigator->lock);
    return status;
}

void wend_navigator_cancel(wend_navigator *navigator)
{
    pthread_mutex_lock(&navigator->lock);
    record_cancel(navigator->vehicle.recorder);
    if (navigator_is_busy(navigator))
        mission_end(navigator, WEND_CANCELLED, &(wend_error){"the mission was cancelled"});
    pthread_mutex_unlock(&navigator->lock);
}

void wend_navigator_pause(wend_navigator *navigator, wend_bool paused)
{
    pthread_mutex_lock(&navigator->lock);
    navigator->is_paused = paused;
    pthread_mutex_unlock(&navigator->lock);
}

void wend_navigator_emergency_stop(wend_navigator *navigator, wend_bool engaged)
{
    /* The mission must end even if the stop is released before the next cycle has seen it. */
    if (engaged)
        atomic_store(&navigator->is_stopped_hard, true);
    drivers_emergency_stop(&navigator->vehicle.drivers, engaged);
}

wend_status wend_navigator_switch_map(wend_navigator *navigator, const char *map,
                                      const wend_pose *pose, wend_error *error)
{
    if (pose && !wend_pose_is_finite(*pose))
        return wend_fail(error, WEND_BAD_CONFIG, "a pose must be finite");
    locale_t saved = use_plain_locale();
    struct map *read = NULL;
    wend_status status = stack_read_map(navigator->stack, map, 0, &read, error);
    if (status == WEND_OK) {
        pthread_mutex_lock(&navigator->lock);
        status = navigator_switch_map(navigator, read, pose, error);
        pthread_mutex_unlock(&navigator->lock);
    }
    return with_locale_restored(saved, status);
}

wend_status wend_navigator_place(wend_navigator *navigator, const wend_pose *pose,
                                 wend_error *error)
{
    if (!wend_pose_is_finite(*pose))
        return wend_fail(error, WEND_BAD_CONFIG, "a pose must be finite");
    locale_t saved = use_plain_locale();
    pthread_mutex_lock(&navigator->lock);
    wend_status status = navigator_place(navigator, *pose, error);
    pthread_mutex_unlock(&navigator->lock);
    return with_locale_restored(saved, status);
}

wend_status wend_navigator_configure(wend_navigator *navigator, const char *const *settings,
                                     uint32_t count, wend_error *error)
{
    locale_t saved = use_plain_locale();
    return with_locale_restored(saved, navigator_configure(navigator, settings, count, error));
}

void wend_navigator_clear_sensed(wend_navigator *navigator)
{
    pthread_mutex_lock(&navigator->lock);
    record_clear(navigator->vehicle.recorder);
    world_builder_clear(&navigator->stack->builder,
                        wend_grid_rect(&navigator->stack->map->data.grid));
    pthread_mutex_unlock(&navigator->lock);
}

void wend_navigator_commit_sensed(wend_navigator *navigator)
{
    pthread_mutex_lock(&navigator->lock);
    record_commit(navigator->vehicle.recorder);
    world_builder_commit(&navigator->stack->builder);
    pthread_mutex_unlock(&navigator->lock);
}

wend_status wend_navigator_save_map(wend_navigator *navigator, const char *path, wend_error *error)
{
    const wend_world *world = navigator_hold_world(navigator);
    wend_status status = world ? world_save(world, path, error)
                               : wend_fail(error, WEND_BAD_CONFIG, "there is no map to save");
    world_release(world);
    return status;
}

void wend_navigator_step(wend_navigator *navigator)
{
    if (!navigator->in_lockstep)
        return;
    locale_t saved = use_plain_locale();
    pthread_mutex_lock(&navigator->lock);
    navigator_cycle(navigator);
    if (!navigator->is_broken)
        navigator->vehicle.simulator.advance(navigator->vehicle.driver->self,
                                             navigator->guard.period);
    pthread_mutex_unlock(&navigator->lock);
    uselocale(saved);
}

void wend_navigator_feedback(wend_navigator *navigator, wend_feedback *feedback)
{
    pthread_mutex_lock(&navigator->lock);
    const struct vehicle *vehicle = &navigator->vehicle;
    wend_feedback own = {
        .size = feedback->size < sizeof own ? feedback->size : sizeof own,
        .phase =
            navigator->is_paused && navigator_is_busy(navigator) ? WEND_PAUSED : navigator->phase,
        .status = navigator->status,
        .goals_done = navigator->mission.done + navigator->mission.skipped,
        .time = vehicle->now,
        .pose = wend_compose(navigator->stack->map->data.grid.origin, vehicle->pose),
        .velocity = vehicle->velocity,
        .command = vehicle->command.twist,
        .plans = navigator->router.plans,
        .recoveries = navigator->recoveries_run,
        .goals_skipped = navigator->mission.skipped,
        .frames_dropped = vehicle->frames_dropped,
        .reason = navigator->reason,
        .vehicle_status = navigator->vehicle_status,
        .vehicle_reason = navigator->vehicle_reason,
    };
    mission_estimate(navigator, &own.distance_left, &own.time_left);
    pthread_mutex_unlock(&navigator->lock);
    memcpy(feedback, &own, own.size);
}

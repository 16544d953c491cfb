#include "host/drive/retune.h"

#include <stdlib.h>
#include <string.h>
#include <wend/kit/grid.h>

/* The set that is not at work: first the new one, and after the swap the old. */
struct standby {
    uint32_t kinds;
    wend_stack *stack; /* an outline, and the planner and optimizers */
    struct instance *controller;
    struct revision *revision;
};

#define SWAP(type, a, b) \
    do { \
        type kept = (a); \
        (a) = (b); \
        (b) = kept; \
    } while (0)

static bool has_kind(const struct standby *standby, int32_t kind)
{
    return standby->kinds & KIND_BIT(kind);
}

/* A planner that cannot cope with this map says so only when it is shown it. */
static wend_status try_on_world(wend_navigator *navigator, struct planning *planning,
                                wend_error *error)
{
    const wend_world *world = navigator_hold_world(navigator);
    wend_status status =
        world ? planning_prepare(planning, world, wend_grid_rect(&world->grid), error) : WEND_OK;
    world_release(world);
    return status;
}

static wend_status fill_standby(wend_navigator *navigator, struct standby *standby,
                                wend_error *error)
{
    const wend_stack *stack = navigator->stack;
    const struct components *components = standby->stack->components;
    struct planning *planning = &standby->stack->planning;
    TRY(stack_require(standby->stack, WEND_KIND_PLANNER, "to drive, ", error));
    TRY(stack_require(standby->stack, WEND_KIND_CONTROLLER, "to drive, ", error));
    if (has_kind(standby, WEND_KIND_CONTROLLER))
        TRY(instance_create(components[WEND_KIND_CONTROLLER].items, &stack->services, &stack->robot,
                            &standby->controller, error));
    if (has_kind(standby, WEND_KIND_OPTIMIZER))
        TRY(stack_instantiate(stack, &components[WEND_KIND_OPTIMIZER], &planning->optimizers,
                              &planning->optimizer_count, error));
    if (has_kind(standby, WEND_KIND_PLANNER)) {
        TRY(instance_create(components[WEND_KIND_PLANNER].items, &stack->services, &stack->robot,
                            &planning->planner, error));
        TRY(try_on_world(navigator, planning, error));
    }
    standby->revision = calloc(1, sizeof *standby->revision);
    return standby->revision ? WEND_OK : wend_out_of_memory(error);
}

static void swap_config(wend_stack *stack, struct standby *standby)
{
    struct config *config = &standby->stack->config;
    stack->config.root = config->root;
    stack->config.files = config->files;
    SWAP(wend_arena, standby->revision->arena, config->arena);
    for (int32_t kind = 0; kind <= LAST_KIND; kind++) {
        if (!has_kind(standby, kind))
            continue;
        SWAP(struct components, stack->components[kind], standby->stack->components[kind]);
        stack->components[kind].revision = standby->revision;
        standby->revision->users++;
    }
    standby->revision = NULL;
}

static void swap_instances(wend_navigator *navigator, struct standby *standby)
{
    struct planning *working = &navigator->stack->planning, *other = &standby->stack->planning;
    if (has_kind(standby, WEND_KIND_PLANNER)) {
        SWAP(struct instance *, working->planner, other->planner);
        /* Any part of the world may have changed since the new planner saw it. */
        working->prepared_revision = 0;
        working->unprepared = wend_grid_rect(&navigator->stack->map->data.grid);
    }
    if (has_kind(standby, WEND_KIND_OPTIMIZER)) {
        SWAP(struct instance **, working->optimizers, other->optimizers);
        SWAP(uint32_t, working->optimizer_count, other->optimizer_count);
    }
    if (has_kind(standby, WEND_KIND_CONTROLLER)) {
        SWAP(struct instance *, navigator->controller, standby->controller);
        navigator_reset_controller(navigator);
    }
    navigator->route.is_superseded |= standby->kinds != KIND_BIT(WEND_KIND_CONTROLLER);
}

void navigator_hold_orders(wend_navigator *navigator, bool holds)
{
    record_hold(navigator->vehicle.recorder, holds);
    navigator->router.is_held = holds;
    if (!holds)
        return;
    /* The plan under way may be that of an earlier change, which nothing else would ask for. */
    navigator->route.is_superseded |= router_is_planning(&navigator->router);
    router_cancel(&navigator->router);
}

/* Needs the lock, and lends it to the control cycle while it waits. */
static wend_status swap_at_rest(wend_navigator *navigator, struct standby *standby,
                                wend_error *error)
{
    for (double limit = wall_time() + CANCEL_PATIENCE_S;
         !router_has_finished(&navigator->router);) {
        if (wall_time() > limit)
            return wend_fail(error, WEND_TIMEOUT,
                             "a plan that was cancelled %g s ago has not ended, so nothing was "
                             "changed",
                             CANCEL_PATIENCE_S);
        pthread_mutex_unlock(&navigator->lock);
        sleep_until(wall_time() + LOOK_EVERY_S);
        pthread_mutex_lock(&navigator->lock);
    }
    router_collect(&navigator->router, navigator->vehicle.now);
    swap_config(navigator->stack, standby);
    swap_instances(navigator, standby);
    record_retuning(navigator->vehicle.recorder, standby->kinds);
    return WEND_OK;
}

wend_status navigator_retune(wend_navigator *navigator, struct config *config, uint32_t kinds,
                             wend_error *error)
{
    struct standby standby = {.kinds = kinds};
    wend_status status =
        stack_outline(config, navigator->stack->services.logger, &standby.stack, error);
    if (status == WEND_OK)
        status = fill_standby(navigator, &standby, error);
    if (status == WEND_OK) {
        pthread_mutex_lock(&navigator->lock);
        navigator_hold_orders(navigator, true);
        status = swap_at_rest(navigator, &standby, error);
        navigator_hold_orders(navigator, false);
        pthread_mutex_unlock(&navigator->lock);
    }
    instance_destroy(standby.controller);
    stack_close(standby.stack);
    free(standby.revision);
    return status;
}

static wend_status apply_setting(struct config *config, const char *setting, uint32_t *kinds,
                                 wend_error *error)
{
    size_t length = strcspn(setting, ".=");
    for (int32_t kind = 0; kind <= LAST_KIND; kind++) {
        const char *key = stack_key_of(kind);
        if (RETUNABLE_KINDS & KIND_BIT(kind) && strlen(key) == length &&
            strncmp(key, setting, length) == 0) {
            *kinds |= KIND_BIT(kind);
            return config_set(config, setting, error);
        }
    }
    return wend_fail(error, WEND_BAD_CONFIG,
                     "%s: only planner, optimizers and controller can be changed while driving",
                     setting);
}

wend_status navigator_configure(wend_navigator *navigator, const char *const *settings,
                                uint32_t count, wend_error *error)
{
    pthread_mutex_lock(&navigator->retuning);
    struct config config = {0};
    uint32_t kinds = 0;
    wend_status status = config_copy(&navigator->stack->config, &config, error);
    for (uint32_t i = 0; i < count && status == WEND_OK; i++)
        status = apply_setting(&config, settings[i], &kinds, error);
    if (status == WEND_OK && kinds)
        status = navigator_retune(navigator, &config, kinds, error);
    wend_arena_free(&config.arena);
    pthread_mutex_unlock(&navigator->retuning);
    return status;
}

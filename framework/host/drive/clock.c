/* A navigator's lifetime, and the thread that runs its cycle in real time. */
#include "host/drive/navigator.h"
#include "host/drive/straggler.h"

#include <stdlib.h>
#include <wend/kit/geometry.h>

static void *run_in_real_time(void *argument)
{
    wend_navigator *navigator = argument;
    const struct vehicle *vehicle = &navigator->vehicle;
    use_plain_locale();
    for (double last = wall_time(), due = last; !atomic_load(&navigator->must_quit);) {
        pthread_mutex_lock(&navigator->lock);
        double now = wall_time();
        if (vehicle->simulator.advance && !navigator->is_broken)
            vehicle->simulator.advance(vehicle->driver->self, now - last);
        last = now;
        navigator_cycle(navigator);
        pthread_mutex_unlock(&navigator->lock);

        /* After an overrun it does not race to catch up, and still lets callers have the lock. */
        due = wend_max(due + navigator->guard.period, wall_time() + navigator->guard.period / 10);
        sleep_until(due);
    }
    return NULL;
}

static wend_status check_timing(const wend_stack *stack, wend_error *error)
{
    double period = 1 / stack->settings.navigator.control_rate;
    if (stack->settings.guard.watchdog > period)
        return WEND_OK;
    return wend_fail_at(error, WEND_BAD_CONFIG, stack->config.root.place,
                        "guard.watchdog (%g s) must be longer than the control period (%g s)",
                        stack->settings.guard.watchdog, period);
}

static wend_status assemble(wend_navigator *navigator, const wend_navigator_options *options,
                            wend_error *error)
{
    wend_stack *stack = navigator->stack;
    navigator->in_lockstep = options->flags & WEND_NAVIGATOR_LOCKSTEP;
    navigator->guard = (struct guard){&stack->settings.guard, &stack->robot, &stack->planning.body,
                                      1 / stack->settings.navigator.control_rate};

    TRY(instance_create(stack->components[WEND_KIND_CONTROLLER].items, &stack->services,
                        &stack->robot, &navigator->controller, error));
    TRY(stack_instantiate(stack, &stack->components[WEND_KIND_RECOVERY], &navigator->recoveries,
                          &navigator->recovery_count, error));
    TRY(stack_forget(stack, error));
    TRY(world_builder_warm_up(&stack->builder, error));
    TRY(router_open(&navigator->router, stack, navigator->in_lockstep, error));
    TRY(vehicle_open(&navigator->vehicle, stack, options, error));
    TRY(recorder_open(navigator, options, &navigator->vehicle.recorder, error));
    navigator->router.recorder = navigator->vehicle.recorder;
    stack->records.has_driven = true;
    TRY(consoles_open(navigator, error));
    if (navigator->in_lockstep)
        return WEND_OK;
    navigator->has_thread =
        pthread_create(&navigator->thread, NULL, run_in_real_time, navigator) == 0;
    return navigator->has_thread ? WEND_OK
                                 : wend_fail(error, WEND_OUT_OF_MEMORY, "cannot start a thread");
}

wend_status navigator_open(wend_stack *stack, const wend_navigator_options *options,
                           wend_navigator **navigator, wend_error *error)
{
    TRY(stack_check_ready(stack, error));
    TRY(stack_require(stack, WEND_KIND_CONTROLLER, "to drive, ", error));
    TRY(stack_require(stack, WEND_KIND_DRIVER, "to drive, ", error));
    TRY(check_timing(stack, error));
    wend_navigator *made = calloc(1, sizeof *made);
    if (!made)
        return wend_out_of_memory(error);
    made->stack = stack;
    made->route.plan = plan_new();
    pthread_mutex_init(&made->lock, NULL);
    pthread_mutex_init(&made->retuning, NULL);

    wend_status status = assemble(made, options, error);
    if (status == WEND_OK)
        *navigator = stack->navigator = made;
    else
        navigator_close(made);
    return status;
}

void navigator_close(wend_navigator *navigator)
{
    if (!navigator)
        return;
    atomic_store(&navigator->must_quit, true);
    if (navigator->has_thread)
        pthread_join(navigator->thread, NULL);
    /* The vehicle is stopped before anything waits for a console or a planner. */
    if (navigator->vehicle.is_open)
        vehicle_stop(&navigator->vehicle);
    consoles_close(&navigator->consoles);
    vehicle_close(&navigator->vehicle);
    instance_destroy(navigator->controller);
    instances_destroy(navigator->recoveries, navigator->recovery_count);
    plan_free(&navigator->route.plan);
    free(navigator->mission.goals);
    pthread_mutex_destroy(&navigator->lock);
    pthread_mutex_destroy(&navigator->retuning);
    navigator->stack->navigator = NULL;
    straggler_wait_or_leave(navigator);
}

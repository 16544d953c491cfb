#include "host/drive/navigator.h"

#include <stdlib.h>
#include <wend/kit/geometry.h>

static const double COSTS_EVERY_S = 1, FRAME_EVERY_S = 0.1;

static void show_all(void *argument)
{
    struct consoles *news = argument;
    for (const struct console *it = news->items; it < news->items + news->count; it++) {
        if (news->has_frame && it->table.show_odometry_frame)
            it->table.show_odometry_frame(it->driver, &news->odometry_frame);
        if (news->has_route && it->table.show_route)
            it->table.show_route(it->driver, news->poses, news->pose_count);
        if (news->world && it->table.show_costs)
            it->table.show_costs(it->driver, &news->world->grid, news->world->cost);
    }
    world_release(news->world);
    news->world = NULL;
}

wend_status consoles_open(wend_navigator *navigator, wend_error *error)
{
    struct consoles *consoles = &navigator->consoles;
    const struct drivers *drivers = &navigator->vehicle.drivers;
    for (uint32_t i = 0; i < drivers->count; i++) {
        wend_console table = console_of(drivers->items[i]);
        if (table.size)
            consoles->items[consoles->count++] = (struct console){table, drivers->items[i]->self};
    }
    consoles->costs_at = consoles->frame_at = -INFINITY;
    consoles->is_lost = navigator->vehicle.localizer && !navigator->vehicle.has_start;
    consoles->worker.run = show_all;
    consoles->worker.job = consoles;
    if (consoles->count == 0 || navigator->in_lockstep || worker_start_thread(&consoles->worker))
        return WEND_OK;
    return wend_fail(error, WEND_OUT_OF_MEMORY, "cannot start a thread");
}

void consoles_close(struct consoles *consoles)
{
    worker_stop(&consoles->worker);
    world_release(consoles->world);
    free(consoles->poses);
}

static wend_status obey(wend_navigator *navigator, const wend_console_order *order,
                        wend_error *error)
{
    if (!wend_pose_is_finite(order->pose))
        return wend_fail(error, WEND_BAD_CONFIG, "its pose is not finite");
    if (order->kind == WEND_ORDER_POSE)
        return navigator_place(navigator, order->pose, error);
    if (order->kind != WEND_ORDER_GOAL)
        return wend_fail(error, WEND_UNSUPPORTED, "its kind, %d, is unknown", order->kind);
    wend_goal goal = wend_stack_goal(navigator->stack, order->pose, 0);
    TRY(mission_start(navigator, &goal, 1, error));
    record_goals(navigator->vehicle.recorder, &goal, 1);
    return WEND_OK;
}

/* One a cycle from each: a new pose must have been sensed before a goal is planned for. */
void consoles_take_orders(wend_navigator *navigator)
{
    const struct consoles *consoles = &navigator->consoles;
    for (const struct console *it = consoles->items; it < consoles->items + consoles->count; it++) {
        wend_console_order order = {.size = sizeof order};
        wend_error error;
        if (it->table.next_order && it->table.next_order(it->driver, &order) &&
            obey(navigator, &order, &error) != WEND_OK)
            log_message(navigator->stack->services.logger, WEND_LOG_WARNING,
                        "an operator's order was refused: %s", error.text);
    }
}

/* A simulator's clock starts over when the robot is placed. */
static bool is_due(double *last, double period, double now)
{
    if (now >= *last && now < *last + period)
        return false;
    *last = now;
    return true;
}

static bool gather_route(struct consoles *consoles, wend_trajectory route, wend_pose origin)
{
    if (!WEND_RESERVE(consoles->poses, consoles->pose_capacity, (size_t)route.count + 1))
        return false;
    for (uint32_t i = 0; i < route.count; i++)
        consoles->poses[i] = wend_compose(origin, route.states[i].pose);
    consoles->pose_count = route.count;
    consoles->route = route;
    return true;
}

void consoles_show(wend_navigator *navigator)
{
    struct consoles *consoles = &navigator->consoles;
    const struct vehicle *vehicle = &navigator->vehicle;
    if (consoles->count == 0 || navigator->is_broken ||
        (consoles->worker.is_busy && !worker_collect(&consoles->worker, INFINITY)))
        return;

    /* A driver that was restarted has forgotten what it was shown. */
    bool is_at_fault = navigator->vehicle_status == WEND_DEVICE_FAULT;
    if (consoles->was_at_fault && !is_at_fault)
        consoles->revision = 0;
    consoles->was_at_fault = is_at_fault;

    /* Any other status, such as the emergency stop's, says nothing of the localizer. */
    if (navigator->vehicle_status == WEND_OK || navigator->vehicle_status == WEND_LOST)
        consoles->is_lost = navigator->vehicle_status == WEND_LOST;

    const wend_world *world = navigator_world(navigator);
    wend_trajectory route = navigator->route.plan.path;
    consoles->has_route =
        (route.states != consoles->route.states || route.count != consoles->route.count) &&
        gather_route(consoles, route, world->grid.origin);
    if (world->revision != consoles->revision &&
        is_due(&consoles->costs_at, COSTS_EVERY_S, vehicle->now)) {
        consoles->world = world_hold(world);
        consoles->revision = world->revision;
    }
    consoles->has_frame = vehicle->is_placed && !consoles->is_lost &&
                          is_due(&consoles->frame_at, FRAME_EVERY_S, vehicle->now);
    consoles->odometry_frame = wend_compose(world->grid.origin, vehicle->odometry_frame);
    if (consoles->has_route || consoles->world || consoles->has_frame)
        worker_submit(&consoles->worker, vehicle->now);
}

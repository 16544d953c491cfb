#include "host/drive/drivers.h"

#include "host/isolation/isolation.h"

#include <math.h>

wend_status drivers_create(struct drivers *drivers, const wend_stack *stack, wend_error *error)
{
    const struct components *list = &stack->components[WEND_KIND_DRIVER];
    for (; drivers->count < list->count; drivers->count++) {
        const struct component *component = &list->items[drivers->count];
        struct instance **made = &drivers->items[drivers->count];
        TRY(component->is_isolated
                ? isolation_create(stack, drivers->count, made, error)
                : instance_create(component, &stack->services, &stack->robot, made, error));
    }
    return WEND_OK;
}

wend_status drivers_open(struct drivers *drivers, wend_error *error)
{
    for (; drivers->open_count < drivers->count; drivers->open_count++) {
        const struct instance *driver = drivers->items[drivers->open_count];
        error->text[0] = '\0';
        TRY(instance_explain(driver, driver->plugin.driver.open(driver->self, error), error));
    }
    return WEND_OK;
}

void drivers_close(struct drivers *drivers)
{
    for (uint32_t i = 0; i < drivers->count; i++) {
        if (i < drivers->open_count)
            drivers->items[i]->plugin.driver.close(drivers->items[i]->self);
        instance_destroy(drivers->items[i]);
    }
    *drivers = (struct drivers){0};
}

static wend_status ask(const struct instance *driver, wend_driver_report *report, wend_error *error)
{
    *report = (wend_driver_report){.size = sizeof *report};
    error->text[0] = '\0';
    return instance_explain(driver, driver->plugin.driver.report(driver->self, report, error),
                            error);
}

/* The first driver to give a part stays its source for good. */
static bool gives(const struct instance *driver, const wend_driver_report *report, uint32_t part,
                  const struct instance **source)
{
    if (report->flags & part && !*source)
        *source = driver;
    return report->flags & part && *source == driver;
}

static void merge(struct drivers *drivers, uint32_t index, const wend_driver_report *own,
                  wend_driver_report *whole)
{
    const struct instance *driver = drivers->items[index];
    double shift = drivers->time_shifts[index] = index == 0 ? 0 : whole->now - own->now;
    if (gives(driver, own, WEND_REPORT_ODOMETRY, &drivers->odometry_source)) {
        whole->flags |= WEND_REPORT_ODOMETRY;
        whole->odometry_stamp = own->odometry_stamp + shift;
        whole->odometry = own->odometry;
        whole->velocity = own->velocity;
    }
    if (gives(driver, own, WEND_REPORT_POSE, &drivers->pose_source)) {
        whole->flags |= WEND_REPORT_POSE;
        whole->pose_stamp = own->pose_stamp + shift;
        whole->pose = own->pose;
    }
    if ((uint32_t)own->health > (uint32_t)whole->health)
        whole->health = own->health;
}

static wend_status add_report(struct drivers *drivers, uint32_t index, wend_driver_report *whole,
                              wend_error *error)
{
    wend_driver_report own;
    TRY(ask(drivers->items[index], &own, error));
    if (!isfinite(own.now) || (uint32_t)own.health >= WEND_HEALTH_FAULT)
        return wend_fail(error, WEND_DEVICE_FAULT, "driver \"%s\" reports a fault",
                         instance_name(drivers->items[index]));
    merge(drivers, index, &own, whole);
    return WEND_OK;
}

/* After a failure the rest are still asked, or their bad news would wait for the next mission. */
wend_status drivers_report(struct drivers *drivers, wend_driver_report *report, wend_error *error)
{
    wend_status status = ask(drivers->items[0], report, error);
    wend_driver_report own = *report;
    report->flags = 0;
    if (status == WEND_OK)
        merge(drivers, 0, &own, report);
    for (uint32_t i = 1; i < drivers->count; i++) {
        if (status == WEND_OK)
            status = add_report(drivers, i, report, error);
        else
            ask(drivers->items[i], &own, &(wend_error){""});
    }
    return status;
}

bool drivers_next_frame(struct drivers *drivers, wend_sensor_frame *frame)
{
    for (uint32_t asked = 0; asked < drivers->count; asked++) {
        uint32_t index = drivers->next_to_ask;
        const struct instance *driver = drivers->items[index];
        drivers->next_to_ask = (index + 1) % drivers->count;
        *frame = (wend_sensor_frame){.size = sizeof *frame};
        if (driver->plugin.driver.next_frame &&
            driver->plugin.driver.next_frame(driver->self, frame)) {
            frame->size = sizeof *frame;
            frame->stamp += drivers->time_shifts[index];
            return true;
        }
    }
    return false;
}

void drivers_emergency_stop(const struct drivers *drivers, bool engaged)
{
    for (uint32_t i = 0; i < drivers->count; i++)
        drivers->items[i]->plugin.driver.emergency_stop(drivers->items[i]->self, engaged);
}

bool frame_is_readable(const wend_sensor_frame *frame)
{
    return frame->sensor && (frame->values || frame->width == 0) &&
           (uint64_t)frame->width * frame->height <= MAX_FRAME_VALUES;
}

wend_simulator simulator_of(const struct instance *driver)
{
    wend_simulator simulator;
    instance_copy_extension(driver, WEND_EXT_SIMULATOR, &simulator, sizeof simulator);
    return simulator.place && simulator.advance && simulator.truth ? simulator
                                                                   : (wend_simulator){0};
}

wend_console console_of(const struct instance *driver)
{
    wend_console console;
    instance_copy_extension(driver, WEND_EXT_CONSOLE, &console, sizeof console);
    return console;
}

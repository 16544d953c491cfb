#include "host/drive/vehicle.h"

#include "host/isolation/isolation.h"

#include <wend/kit/dynamics.h>

/* `path` is NULL for the stack's own map. */
static wend_status build_bare_world(struct bare_world *bare, const wend_stack *stack,
                                    const char *path, wend_error *error)
{
    double resolution = wend_min(stack->services.resolution, stack->map->data.grid.resolution);
    struct archive *archive = stack->services.archive;
    if (path)
        TRY(archive ? archive->read_map(archive, path, &bare->own_map, error)
                    : stack_read_map(stack, path, resolution, &bare->own_map, error));
    bare->builder.settings = &stack->settings.world;
    bare->builder.robot = &stack->robot;
    return world_builder_reset(&bare->builder, path ? &bare->own_map->data : &stack->map->data,
                               error);
}

static void free_bare_world(struct bare_world *bare)
{
    world_builder_free(&bare->builder);
    map_free(bare->own_map);
}

static wend_status put_down(struct vehicle *vehicle, wend_pose start, wend_error *error)
{
    const struct world_builder *builder = &vehicle->true_world.builder;
    struct mapped_scene mapped = {
        {sizeof mapped.scene, world_builder_newest(builder), start, vehicle->seed}, builder->map};
    error->text[0] = '\0';
    return instance_explain(vehicle->driver,
                            vehicle->simulator.place(vehicle->driver->self, &mapped.scene, error),
                            error);
}

static wend_status place_in_simulator(struct vehicle *vehicle,
                                      const wend_navigator_options *options, wend_error *error)
{
    if (vehicle->stack->records.is_playback)
        return WEND_OK;
    const char *name = instance_name(vehicle->driver);
    if (options->flags & WEND_NAVIGATOR_LOCKSTEP && vehicle->drivers.count > 1)
        return wend_fail(error, WEND_UNSUPPORTED,
                         "driver \"%s\" is not a simulator, so its time cannot be set",
                         instance_name(vehicle->drivers.items[1]));
    vehicle->simulator = simulator_of(vehicle->driver);
    if (!vehicle->simulator.place) {
        if (options->flags & WEND_NAVIGATOR_LOCKSTEP || options->true_world)
            return wend_fail(
                error, WEND_UNSUPPORTED,
                "driver \"%s\" is not a simulator, so its time and world cannot be set", name);
        return WEND_OK;
    }
    if (!vehicle->has_start)
        return wend_fail(error, WEND_BAD_CONFIG, "driver \"%s\" is a simulator, and needs a start",
                         name);
    TRY(build_bare_world(&vehicle->true_world, vehicle->stack, options->true_world, error));
    return put_down(vehicle, options->start, error);
}

static wend_status create_localizer(struct vehicle *vehicle, wend_error *error)
{
    wend_stack *stack = vehicle->stack;
    const struct components *localizers = &stack->components[WEND_KIND_LOCALIZER];
    if (localizers->count == 0)
        return WEND_OK;
    TRY(instance_create(localizers->items, &stack->services, &stack->robot, &vehicle->localizer,
                        error));
    if (!vehicle->has_start && !instance_can(vehicle->localizer, WEND_LOCALIZES_GLOBALLY))
        return wend_fail(error, WEND_UNSUPPORTED, "localizer \"%s\" needs a start",
                         instance_name(vehicle->localizer));
    return build_bare_world(&vehicle->known_world, stack, NULL, error);
}

wend_status vehicle_open(struct vehicle *vehicle, wend_stack *stack,
                         const wend_navigator_options *options, wend_error *error)
{
    wend_goal start = {.pose = options->start};
    TRY(stack_localize_goal(stack, &start, error));
    vehicle->stack = stack;
    vehicle->has_start = options->flags & WEND_NAVIGATOR_HAS_START;
    vehicle->pose = vehicle->start = start.pose;
    vehicle->seed = options->seed;
    vehicle->fix_stamp = NAN;
    vehicle->command =
        (wend_command){.size = sizeof(wend_command), .watchdog_s = stack->settings.guard.watchdog};

    TRY(drivers_create(&vehicle->drivers, stack, error));
    vehicle->driver = vehicle->drivers.items[0];
    TRY(create_localizer(vehicle, error));
    TRY(place_in_simulator(vehicle, options, error));
    TRY(drivers_open(&vehicle->drivers, error));
    vehicle->is_open = true;
    return WEND_OK;
}

static void forget_place(struct vehicle *vehicle, bool has_pose, wend_pose pose)
{
    vehicle->has_start = has_pose;
    vehicle->pose = vehicle->start = wend_relative(vehicle->stack->map->data.grid.origin, pose);
    vehicle->is_placed = false;
    vehicle->sample_count = 0;
    vehicle->fix_stamp = NAN;
}

wend_status vehicle_place(struct vehicle *vehicle, wend_pose pose, wend_error *error)
{
    if (vehicle->simulator.place) {
        TRY(put_down(vehicle, pose, error));
        vehicle->velocity = vehicle->commanded = (wend_twist){0};
    }
    forget_place(vehicle, true, pose);
    return WEND_OK;
}

wend_status vehicle_relocate(struct vehicle *vehicle, bool has_pose, wend_pose pose,
                             wend_error *error)
{
    const wend_stack *stack = vehicle->stack;
    forget_place(vehicle, has_pose, pose);
    if (vehicle->localizer)
        TRY(build_bare_world(&vehicle->known_world, stack, NULL, error));
    if (!vehicle->simulator.place || vehicle->true_world.own_map)
        return WEND_OK;
    vehicle->velocity = vehicle->commanded = (wend_twist){0};
    TRY(build_bare_world(&vehicle->true_world, stack, NULL, error));
    return put_down(vehicle, pose, error);
}

void vehicle_close(struct vehicle *vehicle)
{
    if (vehicle->is_open) {
        vehicle_stop(vehicle);
        recorder_close(vehicle->recorder);
    }
    drivers_close(&vehicle->drivers);
    instance_destroy(vehicle->localizer);
    free_bare_world(&vehicle->true_world);
    free_bare_world(&vehicle->known_world);
}

void vehicle_stop(struct vehicle *vehicle)
{
    vehicle->command.twist = (wend_twist){0};
    vehicle->driver->plugin.driver.stop(vehicle->driver->self);
}

wend_status vehicle_command(struct vehicle *vehicle, wend_command command, wend_error *error)
{
    const wend_stack *stack = vehicle->stack;
    wend_twist twist = command.twist;
    bool stops = twist.speed == 0 && twist.lateral_speed == 0 && twist.turn_rate == 0;
    double period = 1 / stack->settings.navigator.control_rate;
    vehicle->commanded =
        stops ? wend_ramp_twist(&stack->robot, vehicle->commanded, twist, period) : twist;
    reckoning_note(&vehicle->reckoning, vehicle->now + stack->settings.guard.reaction_time, twist);
    if (stops && command.steering == vehicle->command.steering) {
        vehicle_stop(vehicle);
        return WEND_OK;
    }
    struct instance *driver = vehicle->driver;
    vehicle->command = command;
    error->text[0] = '\0';
    wend_status status = driver->plugin.driver.command(driver->self, &command, error);
    if (status != WEND_OK)
        vehicle_stop(vehicle);
    return instance_explain(driver, status, error);
}

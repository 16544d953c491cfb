/* A simulated vehicle without a navigator, for the suites of drivers and layers. */
#ifndef TESTS_VEHICLES_H
#define TESTS_VEHICLES_H

#include "host/drive/vehicle.h"
#include "support/lifetime.h"
#include "support/support.h"

static inline void close_vehicle(void *vehicle)
{
    vehicle_close(vehicle);
}

/* `world` is the text of what is really there, or NULL for the stack's map. */
static inline struct vehicle *open_vehicle(wend_stack *stack, const char *world, wend_pose start)
{
    struct vehicle *vehicle =
        until_test_ends(wend_arena_array(test_arena(), 1, sizeof *vehicle), close_vehicle);
    wend_navigator_options options = {.flags = WEND_NAVIGATOR_HAS_START,
                                      .start = start,
                                      .true_world = world ? write_file("true.yaml", world) : NULL};
    wend_error error;
    assert_ok(vehicle_open(vehicle, stack, &options, &error), error);
    return vehicle;
}

static inline struct vehicle *put_down(const char *robot, const char *keys, const char *map,
                                       wend_pose start)
{
    return open_vehicle(
        open_stack(format("robot: %s\ndriver: {plugin: sim, %s}", robot, keys), map), NULL, start);
}

static inline wend_simulator_truth wait_for(struct vehicle *vehicle, double seconds)
{
    wend_simulator_truth truth = {sizeof truth};
    vehicle->simulator.advance(vehicle->driver->self, seconds);
    vehicle->simulator.truth(vehicle->driver->self, &truth);
    return truth;
}

/* Commands one velocity twenty times a second. */
static inline wend_simulator_truth hold(struct vehicle *vehicle, wend_twist twist, double seconds)
{
    wend_error error;
    wend_command command = {sizeof command, twist, atan(twist.turn_rate), 0.3};
    for (long i = 0; i < lround(seconds / 0.05); i++) {
        assert_ok(vehicle_command(vehicle, command, &error), error);
        wait_for(vehicle, 0.05);
    }
    return wait_for(vehicle, 0);
}

/* The same, while the layers take in what the sensors see. Returns the world at the end. */
static inline const wend_world *watch(struct vehicle *vehicle, wend_twist twist, double seconds)
{
    wend_error error;
    for (long i = 0; i < lround(seconds / 0.05); i++) {
        hold(vehicle, twist, 0.05);
        assert_ok(vehicle_sense(vehicle, &error), error);
        assert_ok(
            world_builder_update(&vehicle->stack->builder, vehicle->now, vehicle->pose, &error),
            error);
    }
    return world_of(vehicle->stack);
}

#endif

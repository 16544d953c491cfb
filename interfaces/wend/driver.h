/* A driver is the vehicle: it takes commands, and reports motion and sensor frames. */
#ifndef WEND_DRIVER_H
#define WEND_DRIVER_H

#include <wend/plugin.h>
#include <wend/sensor.h>

/* Capabilities. */
enum {
    WEND_DRIVER_MOVES = 1 << 0,
    WEND_DRIVER_SENSES = 1 << 1,
    WEND_DRIVER_SIMULATES = 1 << 2 /* no hardware is behind it, and it has WEND_EXT_SIMULATOR */
};

/* One motion in two forms. The driver uses the one that suits its vehicle. */
typedef struct wend_command {
    uint32_t size;
    wend_twist twist;
    double steering; /* of a car's front wheels, with `twist.speed`; it holds at standstill too */
    double watchdog_s;
} wend_command;

enum {
    WEND_HEALTH_OK = 0,
    WEND_HEALTH_DEGRADED = 1,
    WEND_HEALTH_EMERGENCY_STOP = 2,
    WEND_HEALTH_FAULT = 3
};

enum { WEND_REPORT_ODOMETRY = 1 << 0, WEND_REPORT_POSE = 1 << 1 };

/* The newest data there is. Zero on entry; `flags` says which parts were filled in. */
typedef struct wend_driver_report {
    uint32_t size;
    uint32_t flags;
    int32_t health;
    double now; /* the driver's clock, which all its stamps use; always filled in */

    double odometry_stamp;
    wend_pose odometry; /* in a frame of its own, which may drift but never jumps */
    wend_twist velocity;
    double steering;

    double pose_stamp;
    wend_pose pose; /* in the map frame, where the vehicle localizes itself */
} wend_driver_report;

typedef struct wend_driver {
    uint32_t size;

    /* Connects to the vehicle and leaves it at rest. [may block and allocate] */
    wend_status (*open)(void *self, wend_error *error);

    /* Stops the vehicle and lets go of it. [may block] */
    void (*close)(void *self);

    /* A failure, or health worse than degraded, stops the robot.
     * [control thread; must not block or allocate] */
    wend_status (*report)(void *self, wend_driver_report *report, wend_error *error);

    /* Sends one command. If none follows within `watchdog_s`, the driver must stop the vehicle.
     * [control thread; must not block or allocate] */
    wend_status (*command)(void *self, const wend_command *command, wend_error *error);

    /* Brakes to rest, until the next command. [control thread; must not block or allocate] */
    void (*stop)(void *self);

    /* While engaged, brakes as hard as it can and ignores commands.
     * [any thread, even during another call; must not block or allocate] */
    void (*emergency_stop)(void *self, wend_bool engaged);

    /* Optional. Hands over the oldest unread frame, whose pointers hold until the next call into
     * the driver. False when there is none. An older host's frame is shorter, so write no more than
     * its `size`. [control thread; must not block or allocate] */
    wend_bool (*next_frame)(void *self, wend_sensor_frame *frame);
} wend_driver;

#endif

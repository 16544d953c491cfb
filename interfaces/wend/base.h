/* What every other header builds on: the ABI version, plain geometry and failures.
 *
 * Units are SI and angles are radians, counter-clockwise. A struct that starts with `size` grows
 * only at its end, and a zero in a new field means the old behaviour. Every other struct is frozen.
 * Arguments are borrowed for the length of a call unless its comment says otherwise. */
#ifndef WEND_BASE_H
#define WEND_BASE_H

#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>

/* A plugin loads into any host with the same major. */
#define WEND_ABI_MAJOR 1
#define WEND_ABI_MINOR 0

/* Whether the other side's version of a growing struct reaches as far as `field`. */
#define WEND_HAS(type, pointer, field) \
    ((pointer)->size >= offsetof(type, field) + sizeof(((type *)0)->field))

#if defined(__GNUC__)
#define WEND_PRINTF(format_at, first_at) __attribute__((format(printf, format_at, first_at)))
#define WEND_VISIBLE __attribute__((visibility("default")))
#else
#define WEND_PRINTF(format_at, first_at)
#define WEND_VISIBLE
#endif

typedef uint32_t wend_bool;

typedef struct wend_point {
    double x, y;
} wend_point;

/* `z` is the height of the ground under the robot, and 0 on flat maps. */
typedef struct wend_pose {
    double x, y, yaw, z;
} wend_pose;

/* Velocity in the robot's frame, where x points forward and y to the left. */
typedef struct wend_twist {
    double speed, lateral_speed, turn_rate;
} wend_twist;

/* Corners in order, either way round. The last is joined to the first. */
typedef struct wend_polygon {
    const wend_point *points;
    uint32_t count;
} wend_polygon;

typedef struct wend_box {
    wend_point min, max;
} wend_box;

/* The cells with x0 <= x < x1 and y0 <= y < y1. All zero is empty. */
typedef struct wend_rect {
    int32_t x0, y0, x1, y1;
} wend_rect;

typedef int32_t wend_status;
enum {
    WEND_OK = 0,
    WEND_START_BLOCKED = 1,
    WEND_GOAL_BLOCKED = 2,
    WEND_START_OFF_MAP = 3,
    WEND_GOAL_OFF_MAP = 4,
    WEND_NO_PATH = 5,
    WEND_TIMEOUT = 6,
    WEND_CANCELLED = 7,
    WEND_UNSUPPORTED = 8,
    WEND_STALE_DATA = 9,
    WEND_NO_SAFE_COMMAND = 10,
    WEND_DEVICE_FAULT = 11,
    WEND_BAD_CONFIG = 12,
    WEND_BAD_FILE = 13,
    WEND_OUT_OF_MEMORY = 14,
    WEND_INVALID = 15, /* a plugin's answer failed the host's checks */
    WEND_CRASHED = 16,
    WEND_COLLIDED = 17,
    WEND_STUCK = 18,
    WEND_LOST = 19
};

/* The sentence that goes with a failure: where, what, and what to do about it. UTF-8. */
typedef struct wend_error {
    char text[1024];
} wend_error;

/* Writes the sentence and hands the status back: `return wend_fail(error, WEND_NO_PATH, "...");`
 * [any thread] */
WEND_PRINTF(3, 4)
static inline wend_status wend_fail(wend_error *error, wend_status status, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(error->text, sizeof error->text, format, arguments);
    va_end(arguments);
    return status;
}

#endif

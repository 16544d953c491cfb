/* A stack's drivers, as one. The first moves the vehicle and keeps the time. The others add their
 * sensors, and odometry or a pose where those before them have none. */
#ifndef HOST_DRIVE_DRIVERS_H
#define HOST_DRIVE_DRIVERS_H

#include "host/stack.h"

#include <wend/ext/console.h>
#include <wend/ext/simulator.h>

/* A driver that never runs out of frames must not hold up the cycle. */
enum { MAX_FRAMES_A_CYCLE = 64, MAX_FRAME_VALUES = 1 << 26 };

/* Starts out zero. */
struct drivers {
    struct instance *items[MAX_DRIVERS];
    double time_shifts[MAX_DRIVERS]; /* from each one's clock to the first's */
    uint32_t count, open_count;
    uint32_t next_to_ask; /* for a frame */

    /* Who has given each so far. Two drivers' odometry lies in two frames, and must never mix. */
    const struct instance *odometry_source, *pose_source;
};

/* Whether or not these succeed, drivers_close undoes them. */
wend_status drivers_create(struct drivers *drivers, const wend_stack *stack, wend_error *error);
wend_status drivers_open(struct drivers *drivers, wend_error *error);
void drivers_close(struct drivers *drivers);

/* On the first driver's clock, with the worst health of any. */
wend_status drivers_report(struct drivers *drivers, wend_driver_report *report, wend_error *error);

/* From each in turn. */
bool drivers_next_frame(struct drivers *drivers, wend_sensor_frame *frame);

/* [any thread] */
void drivers_emergency_stop(const struct drivers *drivers, bool engaged);

/* Whether its name and values can be read at all. */
bool frame_is_readable(const wend_sensor_frame *frame);

/* Copies of a driver's extensions. All zero if it lacks one, or a function that it needs. */
wend_simulator simulator_of(const struct instance *driver);
wend_console console_of(const struct instance *driver);

#endif

/* Lets a screen see what passes through the control cycle and is gone by its end. */
#ifndef HOST_DRIVE_WATCHER_H
#define HOST_DRIVE_WATCHER_H

#include <wend/sensor.h>

/* [control thread, with the navigator's lock; must not block] */
struct watcher {
    /* A well-formed frame, and where in the local frame the robot stood at its stamp. */
    void (*see_frame)(struct watcher *watcher, const wend_sensor_frame *frame, wend_pose pose);

    /* The command has been sent. */
    void (*see_cycle)(struct watcher *watcher);
};

#endif

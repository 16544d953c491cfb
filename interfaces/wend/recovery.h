/* A recovery is something to try when the robot has stalled, before planning again. */
#ifndef WEND_RECOVERY_H
#define WEND_RECOVERY_H

#include <wend/plugin.h>
#include <wend/trajectory.h>

typedef struct wend_recovery_request {
    uint32_t size;
    wend_status cause; /* why the robot stalled */
    const wend_world *world;
    double elapsed; /* since this attempt began; 0 in its first cycle */
    double period;  /* until the next cycle */
    wend_pose pose;
    wend_twist velocity;
    wend_goal goal;
} wend_recovery_request;

enum {
    WEND_RECOVERY_DONE = 1 << 0,
    WEND_RECOVERY_CLEAR = 1 << 1, /* have the layers forget what was sensed in `clear_area` */
    WEND_RECOVERY_COMMIT = 1 << 2 /* have the layers keep what is sensed now */
};

/* Zero on entry. */
typedef struct wend_recovery_action {
    uint32_t size;
    uint32_t flags;
    wend_twist command; /* passes the guard like any other */
    wend_rect clear_area;
} wend_recovery_action;

typedef struct wend_recovery {
    uint32_t size;

    /* Called once a cycle until it is done or fails.
     * [control thread; must not block or allocate] */
    wend_status (*recover)(void *self, const wend_recovery_request *request,
                           wend_recovery_action *action, wend_error *error);
} wend_recovery;

#endif

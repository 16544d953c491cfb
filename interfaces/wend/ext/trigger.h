/* Driver extension: a command that waits on the vehicle until its odometry reaches a pose. The
 * change of motion then comes at the right place, however slow the link to the vehicle is. */
#ifndef WEND_EXT_TRIGGER_H
#define WEND_EXT_TRIGGER_H

#include <wend/driver.h>

#define WEND_EXT_TRIGGER "trigger/1"

typedef struct wend_trigger_request {
    uint32_t size;
    wend_pose odometry;          /* in the frame of the driver's odometry */
    double position_tolerance;   /* not negative; infinite for any position */
    double heading_tolerance;    /* likewise */
    double timeout_s;            /* positive and finite, from now on the driver's clock */
    const wend_command *command; /* its watchdog starts when it fires */
} wend_trigger_request;

enum {
    WEND_TRIGGER_NONE = 0, /* nothing has been queued yet */
    WEND_TRIGGER_WAITING = 1,
    WEND_TRIGGER_FIRED = 2,     /* it replaced every command sent before that moment */
    WEND_TRIGGER_TIMED_OUT = 3, /* the pose was missed, and the vehicle brakes as for `stop` */
    WEND_TRIGGER_CANCELLED = 4  /* by `cancel`, `stop`, an emergency stop or the watchdog */
};

/* Of the request that was queued last. */
typedef struct wend_trigger_report {
    uint32_t size;
    int32_t state;
    double stamp;       /* when it entered that state */
    wend_pose odometry; /* and where */
} wend_trigger_report;

/* [all: control thread; must not block or allocate] */
typedef struct wend_trigger {
    uint32_t size;

    /* Replaces any request that is waiting; a refused one leaves it in place. Ordinary commands go
     * on meanwhile, and must: once the watchdog has run out, nothing fires. */
    wend_status (*queue)(void *self, const wend_trigger_request *request, wend_error *error);

    /* Drops a waiting request, and leaves the motion as it is. */
    void (*cancel)(void *self);

    void (*report)(void *self, wend_trigger_report *report);
} wend_trigger;

#endif

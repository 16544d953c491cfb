/* Listens to an isolated driver, keeps what it last said, and restarts it when it fails.
 *
 * One thread listens: for hardware a thread of its own, and for a simulator, which speaks only when
 * asked, the caller's. */
#ifndef HOST_ISOLATION_SUPERVISOR_H
#define HOST_ISOLATION_SUPERVISOR_H

#include "host/isolation/process.h"
#include "host/isolation/seam.h"

#include <pthread.h>
#include <wend/kit/mailbox.h>

enum { QUEUED_FRAMES = 65, QUEUED_ORDERS = 8 };

enum condition {
    DRIVER_IS_DOWN,
    DRIVER_IS_HELD, /* restarted under the emergency stop, until that is released */
    DRIVER_IS_UP
};

struct supervisor {
    const char *name;
    struct logger logger;
    double watchdog_s;
    struct codec setup;          /* its "SETU" */
    bool simulates, has_console; /* as its first process answered */
    atomic_int condition;
    atomic_uint releases;
    atomic_bool must_quit;

    /* The listener's. */
    struct process process;
    struct message message;
    struct answer answer; /* the last */
    const wend_map *map;  /* a simulator's */
    uint64_t seed;
    double retry_at;

    /* The listener fills these in at `frames_heard`. The taker may use the one before
     * `frames_taken` until it takes the next. */
    struct queued_frame {
        wend_sensor_frame frame;
        wend_arena arena;
    } frames[QUEUED_FRAMES];
    atomic_size_t frames_heard, frames_taken;

    /* A grid may never be sent again, so the newest is kept whatever else is dropped. */
    WEND_MAILBOX(struct queued_frame) grids;

    pthread_mutex_t lock; /* of the rest; never held across a wait */
    struct seam seam;
    struct driver_state state;
    bool is_state_unread;
    wend_error mishap; /* what last befell the process */
    bool is_mishap_unread;
    wend_console_order orders[QUEUED_ORDERS];
    size_t orders_heard, orders_taken;

    pthread_mutex_t showing; /* held while a record goes to the console, or the process changes */
};

/* Never waits. [any thread] */
bool supervisor_request(const struct supervisor *supervisor, struct request request);

/* The rest are the listener's. */

/* Starts the process and has it make the driver. */
wend_status supervisor_start(struct supervisor *supervisor, wend_error *error);

/* Sends a request and waits for its answer. */
wend_status supervisor_ask(struct supervisor *supervisor, struct request request,
                           wend_error *error);

/* Waits for one record from hardware. If the driver has failed, it tries to restart it instead. */
void supervisor_listen(struct supervisor *supervisor);

/* Restarts a driver that is down, unless that was tried a moment ago. */
void supervisor_revive(struct supervisor *supervisor);

/* Gives the driver time to stop the vehicle and close, and then ends its process. */
void supervisor_dismiss(struct supervisor *supervisor);

#endif

/* wend-driver: the process in which one driver runs, apart from its host.
 *
 * main.c makes the driver, service.c is its control thread, console.c its console thread, and
 * sentry.c stops the vehicle when the control thread cannot. */
#ifndef ISOLATED_ISOLATED_H
#define ISOLATED_ISOLATED_H

#include "host/isolation/link.h"
#include "host/stack.h"

#include <pthread.h>

struct isolated {
    wend_stack *stack;
    struct instance *driver;
    wend_simulator simulator; /* these two are all zero if the driver lacks them */
    wend_console console;

    double watchdog_s; /* the sentry outlives the stack */
    atomic_bool is_open;
    _Atomic double busy_since; /* with calls that must not block; otherwise infinite */
    _Atomic double stop_at;    /* unless another command comes; infinite at rest */

    /* The control thread's. */
    struct message scene; /* holds the map that a simulator's world is built from */
    struct codec outbox;
    struct driver_state state;

    pthread_mutex_t sending;
};

/* Sends the codec's records to the host. [any thread] */
void tell_host(struct isolated *isolated, struct codec *codec);
void answer_host(struct isolated *isolated, wend_status status, const wend_error *error);

/* Carries out requests until the host is gone or says no more. It leaves the vehicle stopped. */
void serve_requests(struct isolated *isolated);

/* The bodies of the two other threads. The console's ends when its socket is shut. */
void *serve_console(void *isolated);
void *stand_sentry(void *isolated);

/* Leaves the signals that ask a process to end to the sentry. Comes before any thread starts. */
void reserve_signals(void);

#endif

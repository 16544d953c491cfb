/* The thread that talks to the VESC. It brakes unless it holds an order that is still good, so the
 * car stops whatever becomes of the control thread. */
#ifndef VESC_LINK_H
#define VESC_LINK_H

#include "talk.h"

#include <pthread.h>
#include <wend/host.h>
#include <wend/kit/mailbox.h>

struct link {
    /* Set up by link_init. */
    const wend_host *host;
    const struct settings *settings;
    const wend_robot *robot;
    int bell; /* an eventfd that wakes the thread */

    WEND_MAILBOX(struct order) orders;
    WEND_MAILBOX(struct news) news;
    atomic_bool is_stopped_hard, is_closing;
    atomic_uint emergency_stops;

    bool is_open;
    int port; /* the thread's own while it runs; -1 while unplugged */
    pthread_t thread;
};

/* For a link that is all zero. It touches no hardware. */
wend_status link_init(struct link *link, const wend_host *host, const struct car *car,
                      wend_error *error);
void link_free(struct link *link);

/* Returns once the VESC has answered. */
wend_status link_open(struct link *link, wend_error *error);

/* Brakes until the car is at rest, or cannot be heard. Fine for a link that is not open. */
void link_close(struct link *link);

/* [control thread] */
void link_send(struct link *link, struct order order);
const struct news *link_news(struct link *link);

/* [any thread] */
void link_emergency_stop(struct link *link, bool is_engaged);

#endif

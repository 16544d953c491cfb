/* Reads every topic on a thread of its own, and leaves the newest of everything in mailboxes. */
#ifndef ROS2_LISTENER_H
#define ROS2_LISTENER_H

#include "link.h"
#include "situation.h"

#include <wend/ext/console.h>

enum { AUDIENCE_SIZE = 3 };

struct audience {
    situation_mailbox *mailboxes[AUDIENCE_SIZE];

    /* The driver's own writers. They are set up before listener_start. */
    const struct endpoint *cmd_vel, *tf;
};

struct listener;

/* Subscribes, and posts a first situation. Whether or not it succeeds, listener_close undoes it. */
wend_status listener_open(const wend_setup *setup, const struct link *link,
                          struct audience audience, struct listener **listener, wend_error *error);
wend_status listener_start(struct listener *listener, wend_error *error);

/* Before the link is closed. NULL is fine. */
void listener_close(struct listener *listener);

/* [control thread; these never block or allocate] */
bool listener_next_frame(struct listener *listener, wend_sensor_frame *frame);
bool listener_next_order(struct listener *listener, wend_console_order *order);

/* Whether a topic that the robot cannot do without has nobody at its other end. */
bool listener_misses_a_peer(const struct listener *listener);

#endif

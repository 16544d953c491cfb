/* Publishes cmd_vel and keeps the watchdog, on a thread that does nothing else. */
#ifndef ROS2_PILOT_H
#define ROS2_PILOT_H

#include "link.h"
#include "situation.h"

#include <pthread.h>
#include <semaphore.h>

struct motion {
    wend_twist twist;
    double expiry;       /* on the wall clock */
    uint32_t hard_stops; /* as of the command; a later one voids it */
};

struct pilot {
    const wend_host *host;
    struct endpoint writer;
    situation_mailbox situation;

    WEND_MAILBOX(struct motion) motions;
    atomic_uint hard_stops;
    atomic_bool is_stopped_hard, must_quit;

    sem_t wake;
    pthread_t thread;
    bool has_thread;
};

/* The emergency stop works from pilot_init to pilot_free, whether or not the pilot is started. */
void pilot_init(struct pilot *pilot, const wend_host *host);
void pilot_free(struct pilot *pilot);

wend_status pilot_start(struct pilot *pilot, const struct link *link,
                        const struct settings *settings, wend_error *error);

/* Sends a last stop, and gives the robot a moment to acknowledge it. */
void pilot_finish(struct pilot *pilot);

/* These never block or allocate. Commands come from one thread. */
void pilot_command(struct pilot *pilot, wend_twist twist, double watchdog_s);
void pilot_stop_hard(struct pilot *pilot, bool engaged);

#endif

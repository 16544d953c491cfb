/* Passes the newest value from one thread to one other, and neither ever waits: a triple buffer. */
#ifndef ROS2_MAILBOX_H
#define ROS2_MAILBOX_H

#include <stdatomic.h>
#include <stdbool.h>

/* Whose turn it is with each of three slots. */
struct rota {
    unsigned writing, reading;
    atomic_uint waiting;
};

enum { ROTA_UNREAD = 4 };

#define MAILBOX(type) \
    struct { \
        struct rota rota; \
        type slots[3]; \
    }

/* The writer's slot, and the reader's. */
#define DRAFT(mailbox) ((mailbox).slots[(mailbox).rota.writing])
#define COLLECTED(mailbox) ((mailbox).slots[(mailbox).rota.reading])

static inline void rota_reset(struct rota *rota)
{
    rota->writing = 0;
    rota->reading = 1;
    atomic_store(&rota->waiting, 2);
}

static inline void rota_post(struct rota *rota)
{
    rota->writing = atomic_exchange(&rota->waiting, rota->writing + ROTA_UNREAD) % ROTA_UNREAD;
}

/* False if nothing new was posted, and then the reader keeps the slot that it has. */
static inline bool rota_collect(struct rota *rota)
{
    if (atomic_load(&rota->waiting) < ROTA_UNREAD)
        return false;
    rota->reading = atomic_exchange(&rota->waiting, rota->reading) % ROTA_UNREAD;
    return true;
}

#endif

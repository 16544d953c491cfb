/* Passes the newest value from one thread to one other, and neither ever waits: a triple buffer.
 * It is how a driver's own thread and the control thread can share without a lock. */
#ifndef WEND_KIT_MAILBOX_H
#define WEND_KIT_MAILBOX_H

#include <stdatomic.h>
#include <stdbool.h>

/* Whose turn it is with each of three slots. */
typedef struct wend_rota {
    unsigned writing, reading;
    atomic_uint waiting;
} wend_rota;

enum { WEND_ROTA_UNREAD = 4 };

#define WEND_MAILBOX(type) \
    struct { \
        wend_rota rota; \
        type slots[3]; \
    }

/* The writer's slot, and the reader's. */
#define WEND_DRAFT(mailbox) ((mailbox).slots[(mailbox).rota.writing])
#define WEND_COLLECTED(mailbox) ((mailbox).slots[(mailbox).rota.reading])

/* Comes before either thread uses the mailbox. */
static inline void wend_rota_reset(wend_rota *rota)
{
    rota->writing = 0;
    rota->reading = 1;
    atomic_store(&rota->waiting, 2);
}

static inline void wend_rota_post(wend_rota *rota)
{
    rota->writing =
        atomic_exchange(&rota->waiting, rota->writing + WEND_ROTA_UNREAD) % WEND_ROTA_UNREAD;
}

/* False if nothing new was posted, and then the reader keeps the slot that it has. */
static inline bool wend_rota_collect(wend_rota *rota)
{
    if (atomic_load(&rota->waiting) < WEND_ROTA_UNREAD)
        return false;
    rota->reading = atomic_exchange(&rota->waiting, rota->reading) % WEND_ROTA_UNREAD;
    return true;
}

#endif

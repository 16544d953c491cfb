/* The stack's latest messages, kept for those who watch. */
#ifndef WEB_JOURNAL_H
#define WEB_JOURNAL_H

#include "bench/json.h"
#include "host/runtime.h"

#include <pthread.h>

enum { JOURNAL_LINES = 32 };

struct journal {
    struct logger next;
    pthread_mutex_t lock;
    struct journal_line {
        int32_t level;
        wend_error words;
    } lines[JOURNAL_LINES];
    uint64_t count;
};

/* A logger that writes into the journal, and on to `next`. */
struct logger journal_open(struct journal *journal, struct logger next);
void journal_close(struct journal *journal);

/* The lines that are kept, or NULL if there are no more than `*seen`, which it updates. */
json_t *journal_news(struct journal *journal, uint64_t *seen);

#endif

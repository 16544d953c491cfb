/* What every part of the host needs from its surroundings: a log, a clock and a locale. */
#ifndef HOST_RUNTIME_H
#define HOST_RUNTIME_H

#include <locale.h>
#include <pthread.h>
#include <wend/host.h>

struct logger {
    void (*write)(void *context, int32_t level, const char *text); /* may be NULL */
    void *context;
};

WEND_PRINTF(3, 4) void log_message(struct logger logger, int32_t level, const char *format, ...);

/* Passes messages on until it is shut, for threads that may outlive the log's owner. */
struct log_gate {
    struct logger onward;
    pthread_rwlock_t lock;
};

/* The logger that writes through the gate. */
struct logger log_gate_open(struct log_gate *gate, struct logger onward);

/* Waits for the messages that are on their way through. */
void log_gate_shut(struct log_gate *gate);

/* Seconds on a steady clock. */
double wall_time(void);
void sleep_until(double when);

/* Makes this thread write numbers with a point. Give what it returns to uselocale afterwards. */
locale_t use_plain_locale(void);

/* Copies a struct that starts with its size to one of `size` bytes, and zeroes what is missing. */
void copy_sized(void *to, size_t size, const void *from);

/* Returns from the calling function if a step fails. */
#define TRY(step) \
    do { \
        wend_status tried = (step); \
        if (tried != WEND_OK) \
            return tried; \
    } while (0)

#endif

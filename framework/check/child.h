/* Runs a job in a process that may crash or hang, and times it whatever the machine's load.
 *
 * A child's own time is what it has spent computing, and what it has spent with every thread
 * asleep. Waiting for a processor is left out, so a busy machine makes nothing late. */
#ifndef CHECK_CHILD_H
#define CHECK_CHILD_H

#include <stdbool.h>
#include <wend/base.h>

struct job {
    void (*work)(void *context, void *result); /* the result starts out zero */
    void *context;
    void *result;
    size_t result_size;
};

/* WEND_CRASHED, with what became of the child, if it ended early or spent `hang_limit_s` of its own
 * time between two announcements. */
wend_status child_run(struct job job, double hang_limit_s, wend_error *error);

/* The rest is for the child. */

/* Says what it does next. The text must be a literal, since the parent reads its own copy. */
void child_announce(const char *doing);

double child_own_time(void);

/* From now on, a signal to end only sets `child_is_interrupted`, so that a vehicle can be stopped.
 * The child is ended for it if it takes more than a few seconds. */
void child_defer_signals(void);
bool child_is_interrupted(void);

#endif

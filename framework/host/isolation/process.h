/* The process of an isolated driver, as the host starts and ends it. */
#ifndef HOST_ISOLATION_PROCESS_H
#define HOST_ISOLATION_PROCESS_H

#include "host/isolation/link.h"

#include <sys/types.h>

/* The sockets keep their numbers from one start to the next, so that a thread which is sending
 * never meets a closed or foreign descriptor. */
struct process {
    pid_t id; /* 0 while there is none */
    int sockets[SOCKET_COUNT];
};

static inline struct process process_new(void)
{
    return (struct process){0, {-1, -1, -1}};
}

wend_status process_start(struct process *process, wend_error *error);

/* Kills it if it still runs, and says how it ended: "crashed (Aborted)", "hung". */
void process_end(struct process *process, wend_error *how);

void process_free(struct process *process);

#endif

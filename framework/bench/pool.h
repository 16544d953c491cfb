/* Runs numbered jobs in worker processes, so that one that crashes or hangs costs only itself. */
#ifndef BENCH_POOL_H
#define BENCH_POOL_H

#include <signal.h>
#include <wend/kit/text.h>

/* A worker's line to its parent. */
struct pool_line;

/* Tells the parent that set-up is over, and that the job's time limit runs from now. */
void pool_start_clock(struct pool_line *line);

struct pool {
    size_t job_count;
    uint32_t worker_count; /* the most that are busy at once */
    uint32_t group_count;
    double time_limit;
    const volatile sig_atomic_t *interrupted; /* ends the run with WEND_CANCELLED */
    void *context;

    /* Jobs of different groups never share a process. */
    uint32_t (*group_of)(void *context, size_t job);

    /* Does a job in a worker, and writes its answer to `answer`. */
    void (*work)(void *context, size_t job, struct pool_line *line, FILE *answer);

    /* Gets an answer in the parent. If the worker died, `fate` is WEND_CRASHED or
     * WEND_TIMEOUT and the answer is empty. A failure here ends the run. */
    wend_status (*take)(void *context, size_t job, wend_status fate, wend_bytes answer,
                        wend_error *error);
};

/* To be called while the process has only one thread. */
wend_status pool_run(const struct pool *pool, wend_error *error);

#endif

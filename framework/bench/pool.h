/* Runs numbered jobs in worker processes, so that one that crashes or hangs costs only itself. */
#ifndef BENCH_POOL_H
#define BENCH_POOL_H

#include <wend/kit/text.h>

/* A worker's line to its parent. */
struct pool_line;

/* Tells the parent that set-up is over, and that the job's time limit runs from now. */
void pool_start_clock(struct pool_line *line);

struct pool {
    size_t job_count;
    uint32_t worker_count;
    double time_limit;
    void *context;

    /* Does a job in a worker, and writes its answer to `answer`. */
    void (*work)(void *context, size_t job, struct pool_line *line, FILE *answer);

    /* Takes over an answer's bytes in the parent. If the worker died, `fate` is WEND_CRASHED or
     * WEND_TIMEOUT and there are none. A failure here ends the run. */
    wend_status (*take)(void *context, size_t job, wend_status fate, wend_bytes answer,
                        wend_error *error);
};

/* To be called while the process has only one thread. */
wend_status pool_run(const struct pool *pool, wend_error *error);

#endif

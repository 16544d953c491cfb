/* Runs the trials of a comparison, fairly: the contenders take turns, each in processes of its own
 * and after a warm-up. */
#ifndef BENCH_RUNNER_H
#define BENCH_RUNNER_H

#include "bench/folder.h"

struct run_watcher {
    const volatile sig_atomic_t *interrupted;
    void (*on_progress)(void *context, size_t done, size_t total); /* may be NULL */
    void *context;
};

/* Adds a record to the folder's journal for each trial of the shard that `results` lacks. A trial
 * may fail without failing the run, unless it is the setup that is at fault. */
wend_status run_trials(const struct comparison *comparison, const struct results *results,
                       const struct folder *folder, struct run_watcher watcher, wend_error *error);

#endif

/* A folder of results. While a run is unfinished, its trials are in a journal there. */
#ifndef BENCH_FOLDER_H
#define BENCH_FOLDER_H

#include "bench/findings.h"

/* Starts out zero. */
struct folder {
    const char *path;
    struct logger logger;
    const char *suite_text; /* of a suite that was made for this run; may be NULL */
    FILE *lock, *journal;
};

/* Makes the folder and those above it, and keeps other runs out until it is closed. */
wend_status folder_open(struct folder *folder, wend_error *error);
void folder_close(struct folder *folder);

/* Moves whatever an earlier run wrote into a numbered folder inside, and says so. */
wend_status folder_clear(const struct folder *folder, wend_error *error);

/* Opens the journal. If it is of this same run, its trials go into `results`; otherwise the folder
 * is cleared first. */
wend_status folder_begin(struct folder *folder, struct results *results, wend_error *error);

/* Once this returns, the record outlives the process. */
wend_status folder_append(const struct folder *folder, wend_bytes record, wend_error *error);

/* Adds the journal's trials to `results`. */
wend_status folder_catch_up(const struct folder *folder, struct results *results,
                            wend_error *error);

/* Writes every output, and only then removes the journal. */
wend_status folder_publish(const struct folder *folder, const struct results *results,
                           const struct findings *findings, wend_error *error);

/* Adds the trials of a folder, finished or not, to `results`. The first folder opens them, and any
 * later one must be of the same run. */
wend_status folder_read(const char *path, struct results *results, wend_error *error);

#endif

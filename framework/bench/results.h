/* The trials of one run, as read from any number of files. */
#ifndef BENCH_RESULTS_H
#define BENCH_RESULTS_H

#include "bench/manifest.h"
#include "bench/measures.h"

enum { LAST_STATUS = WEND_LOST };

struct result {
    const char *line; /* its record, with the line end; NULL if the trial has not run */
    size_t size;
    size_t rows_at; /* where in the line its first row opens; 0 if it has none */
    wend_status status;
    double values[MEASURE_COUNT]; /* NAN where the record has none */
};

struct trial_id {
    uint32_t query, seed, contender;
};

/* Starts out zero. */
struct results {
    json_t *manifest;
    bool drives;
    double time_limit;
    uint32_t case_count, seed_count, contender_count;
    struct result *items; /* case by case, within that seed by seed, within that by contender */
    size_t count, present;

    json_t *case_indices, *contender_indices; /* by name */
    wend_bytes *files;                        /* mapped into memory */
    size_t file_count, file_capacity;
};

/* Takes the manifest over, whether or not it succeeds. No trial is present yet. */
wend_status results_open(struct results *results, json_t *manifest, wend_error *error);

/* Adds the trials of a file that are not present yet. If `whole_size` is given, the file may end
 * in the middle of a line, and that gets the size of the lines before. */
wend_status results_load(struct results *results, const char *path, size_t *whole_size,
                         wend_error *error);

void results_free(struct results *results);

struct trial_id results_id(const struct results *results, size_t index);
const struct result *results_at(const struct results *results, struct trial_id id);
const json_t *results_case(const struct results *results, uint32_t query);
const json_t *results_contender(const struct results *results, uint32_t contender);
const char *results_name(const struct results *results, uint32_t contender);
bool results_have(const struct results *results, enum measure_id measure);

/* The time that contenders race for: of planning, or of the simulated drive. */
static inline enum measure_id results_main_time(const struct results *results)
{
    return results->drives ? MEASURE_DURATION : MEASURE_TIME;
}

/* A trial's value with failure counted in: as the time limit, or infinitely bad. NAN if unknown. */
double results_score(const struct results *results, const struct result *result,
                     enum measure_id measure);

/* Shards take turns by case and seed, so that the trials of a pair are timed on one machine. */
uint32_t results_shard_of(const struct results *results, size_t index, uint32_t shard_count);

#endif

/* run.json: what was compared, on what and where. With the records, it is all that a report needs.
 * Runs with one "fingerprint" had the same program, plugins, configs, maps, cases and seeds. */
#ifndef BENCH_MANIFEST_H
#define BENCH_MANIFEST_H

#include "bench/comparison.h"
#include "bench/json.h"

/* Reads every map of the suite, and so finds a bad one before any trial runs. */
wend_status manifest_make(const struct comparison *comparison, json_t **manifest,
                          wend_error *error);

/* Refuses one that is newer than this program, or whose counts and indices cannot be relied on. */
wend_status manifest_read(const char *path, json_t **manifest, wend_error *error);

struct shard manifest_shard(const json_t *manifest);
bool manifest_is_same_run(const json_t *one, const json_t *other);

#endif

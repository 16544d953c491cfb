#include "bench/results.h"

#include "bench/record.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

static json_t *index_by(const json_t *list, const char *key)
{
    json_t *indices = json_object();
    bool is_whole = true;
    for (size_t i = 0; i < json_array_size(list); i++)
        is_whole &= json_put(indices, json_text_at(json_array_get(list, i), key),
                             json_integer((json_int_t)i));
    return json_if_whole(indices, is_whole);
}

wend_status results_open(struct results *results, json_t *manifest, wend_error *error)
{
    const json_t *cases = json_object_get(manifest, "cases");
    const json_t *contenders = json_object_get(manifest, "contenders");
    *results = (struct results){.manifest = manifest,
                                .drives = strcmp(json_text_at(manifest, "task"), "drive") == 0,
                                .time_limit = json_number_at(manifest, "time_limit_s"),
                                .case_count = (uint32_t)json_array_size(cases),
                                .seed_count = (uint32_t)json_number_at(manifest, "seeds"),
                                .contender_count = (uint32_t)json_array_size(contenders),
                                .case_indices = index_by(cases, "id"),
                                .contender_indices = index_by(contenders, "name")};
    results->count = (size_t)results->case_count * results->seed_count * results->contender_count;
    results->items = calloc(results->count, sizeof *results->items);
    return results->items && results->case_indices && results->contender_indices
               ? WEND_OK
               : wend_out_of_memory(error);
}

static wend_status map_file(struct results *results, const char *path, wend_bytes *file,
                            wend_error *error)
{
    if (!WEND_RESERVE(results->files, results->file_capacity, results->file_count + 1))
        return wend_out_of_memory(error);
    struct stat facts;
    int descriptor = open(path, O_RDONLY | O_CLOEXEC);
    *file = (wend_bytes){MAP_FAILED, 0};
    if (descriptor >= 0 && fstat(descriptor, &facts) == 0) {
        file->size = (size_t)facts.st_size;
        file->data =
            file->size ? mmap(NULL, file->size, PROT_READ, MAP_PRIVATE, descriptor, 0) : NULL;
    }
    int cause = errno;
    if (descriptor >= 0)
        close(descriptor);
    if (file->data == MAP_FAILED)
        return wend_fail(error, WEND_BAD_FILE, "%s: cannot be read: %s", path, strerror(cause));
    results->files[results->file_count++] = *file;
    return WEND_OK;
}

/* Leaves the rows unparsed, since they are most of the bytes and few are ever needed. */
static json_t *parse_figures(const struct results *results, struct result *result)
{
    const char *opening = results->drives ? ", \"trace\": [" : ", \"path\": [", *closing = "]]}";
    size_t end = result->size - 1 - (result->line[result->size - 2] == '\r');
    const char *rows = memmem(result->line, result->size, opening, strlen(opening));
    if (!rows || memcmp(result->line + end - strlen(closing), closing, strlen(closing)) != 0)
        return json_loadb(result->line, result->size, 0, NULL);

    size_t size = (size_t)(rows - result->line);
    char *figures = malloc(size + 1);
    if (!figures)
        return NULL;
    memcpy(figures, result->line, size);
    figures[size] = '}';
    json_t *record = json_loadb(figures, size + 1, 0, NULL);
    free(figures);
    result->rows_at = size + strlen(opening);
    return record;
}

static void read_figures(const json_t *record, struct result *result)
{
    result->status = WEND_INVALID;
    for (wend_status status = WEND_OK; status <= LAST_STATUS; status++)
        if (strcmp(wend_status_name(status), json_text_at(record, "status")) == 0)
            result->status = status;
    for (int i = 0; i < MEASURE_COUNT; i++)
        result->values[i] = json_number_at(record, MEASURES[i].key);
    result->values[MEASURE_SOLVED] = result->status == WEND_OK;
    result->values[MEASURE_COLLISIONS] = result->status == WEND_COLLIDED;
    result->values[MEASURE_EXPANSIONS] =
        json_number_at(json_object_get(record, "counters"), MEASURES[MEASURE_EXPANSIONS].key);
}

static size_t index_of(const struct results *results, struct trial_id id)
{
    return ((size_t)id.query * results->seed_count + id.seed) * results->contender_count +
           id.contender;
}

/* Says what is wrong with the record, or NULL. */
static const char *file_record(struct results *results, const json_t *record, struct result result)
{
    double query = json_number_at(results->case_indices, json_text_at(record, "case"));
    double contender = json_number_at(results->contender_indices, json_text_at(record, "stack"));
    double seed = json_number_at(record, "seed");
    if (!*json_text_at(record, "status"))
        return "this line is not a trial's record";
    if (json_number_at(record, "version") > RECORD_VERSION)
        return "this record is of a newer version than this wend reads; upgrade wend";
    if (!(query >= 0 && contender >= 0 && seed >= 0 && seed < results->seed_count))
        return "this trial's case, stack or seed is not in the run.json beside it";

    struct trial_id id = {(uint32_t)query, (uint32_t)seed, (uint32_t)contender};
    struct result *slot = &results->items[index_of(results, id)];
    if (!slot->line) {
        read_figures(record, &result);
        *slot = result;
        results->present++;
    }
    return NULL;
}

wend_status results_load(struct results *results, const char *path, size_t *whole_size,
                         wend_error *error)
{
    wend_bytes file = {0};
    TRY(map_file(results, path, &file, error));
    /* The file is too large to decode, so this allows for what Git and editors do to UTF-8. */
    size_t at = file.size >= 3 && memcmp(file.data, "\xef\xbb\xbf", 3) == 0 ? 3 : 0;
    for (size_t number = 1; at < file.size; number++) {
        const char *end = memchr(file.data + at, '\n', file.size - at);
        if (!end && whole_size)
            break;
        if (!end)
            return wend_fail(error, WEND_BAD_FILE, "%s:%zu: the file is cut short", path, number);
        struct result result = {file.data + at, (size_t)(end + 1 - (file.data + at))};
        at += result.size;
        if (strspn(result.line, " \t\r") + 1 == result.size)
            continue;
        json_t *record = parse_figures(results, &result);
        const char *fault = file_record(results, record, result);
        json_decref(record);
        if (fault)
            return wend_fail(error, WEND_BAD_FILE, "%s:%zu: %s", path, number, fault);
    }
    if (whole_size)
        *whole_size = at;
    return WEND_OK;
}

void results_free(struct results *results)
{
    for (size_t i = 0; i < results->file_count; i++)
        if (results->files[i].data)
            munmap(results->files[i].data, results->files[i].size);
    free(results->files);
    free(results->items);
    json_decref(results->manifest);
    json_decref(results->case_indices);
    json_decref(results->contender_indices);
    *results = (struct results){0};
}

struct trial_id results_id(const struct results *results, size_t index)
{
    size_t round = index / results->contender_count;
    return (struct trial_id){(uint32_t)(round / results->seed_count),
                             (uint32_t)(round % results->seed_count),
                             (uint32_t)(index % results->contender_count)};
}

const struct result *results_at(const struct results *results, struct trial_id id)
{
    return &results->items[index_of(results, id)];
}

const json_t *results_case(const struct results *results, uint32_t query)
{
    return json_array_get(json_object_get(results->manifest, "cases"), query);
}

const json_t *results_contender(const struct results *results, uint32_t contender)
{
    return json_array_get(json_object_get(results->manifest, "contenders"), contender);
}

const char *results_name(const struct results *results, uint32_t contender)
{
    return json_text_at(results_contender(results, contender), "name");
}

bool results_have(const struct results *results, enum measure_id measure)
{
    return MEASURES[measure].flags & (results->drives ? FOR_DRIVES : FOR_PLANS);
}

double results_score(const struct results *results, const struct result *result,
                     enum measure_id measure)
{
    if (!result->line)
        return NAN;
    if (result->status == WEND_OK || MEASURES[measure].on_failure == AS_MEASURED)
        return result->values[measure];
    if (MEASURES[measure].on_failure == AS_TIME_LIMIT)
        return fmax(results->time_limit, result->values[measure]);
    return MEASURES[measure].flags & MORE_IS_BETTER ? -INFINITY : INFINITY;
}

uint32_t results_shard_of(const struct results *results, size_t index, uint32_t shard_count)
{
    return (uint32_t)(index / results->contender_count % shard_count) + 1;
}

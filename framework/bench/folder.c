#include "bench/folder.h"

#include "bench/exports.h"
#include "host/locations.h"

#include <errno.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>
#include <wend/kit/output.h>

#define MANIFEST "run.json"
#define JOURNAL "unfinished.jsonl"
#define RECORDS "results.jsonl"
#define CONFIGS "resolved"
#define SUITE "suite.yaml"

enum { LONGEST_NAME = 64 };

static const struct format {
    const char *name;
    bool (*write)(FILE *stream, const struct results *results, const struct findings *findings);
} EXPORTS[] = {{RECORDS, export_records},
               {"results.csv", export_csv},
               {"results.log", export_ompl_log},
               {"report.html", export_page}};

struct path {
    char text[PATH_MAX];
};

/* A path that does not fit is left empty, which names no file. */
static struct path inside(const char *folder, const char *name)
{
    struct path path;
    if (snprintf(path.text, sizeof path.text, "%s/%s", folder, name) >= PATH_MAX)
        path.text[0] = '\0';
    return path;
}

static wend_status fail_on(const char *path, const char *what, wend_error *error)
{
    return wend_fail(error, WEND_BAD_FILE, "%s: cannot be %s: %s", path, what, strerror(errno));
}

wend_status folder_open(struct folder *folder, wend_error *error)
{
    struct path lock = inside(folder->path, ".lock");
    for (char *slash = lock.text; *slash && (slash = strchr(slash + 1, '/'));) {
        *slash = '\0';
        mkdir(lock.text, 0777);
        *slash = '/';
    }
    errno = ENOENT;
    folder->lock = *folder->path ? fopen(lock.text, "ae") : NULL;
    if (!folder->lock)
        return fail_on(folder->path, "made a folder for results", error);
    /* Workers do not inherit this kind of lock, so it ends with the run however that ends. A file
     * system without locks is no reason to refuse. */
    if (lockf(fileno(folder->lock), F_TLOCK, 0) != 0 && (errno == EAGAIN || errno == EACCES))
        return wend_fail(error, WEND_BAD_FILE, "%s: another run is writing there", folder->path);
    return WEND_OK;
}

void folder_close(struct folder *folder)
{
    if (folder->journal)
        fclose(folder->journal);
    if (folder->lock)
        fclose(folder->lock);
}

/* `aside` is empty until the first thing needs moving. */
static wend_status set_aside(const struct folder *folder, const char *name, struct path *aside,
                             wend_error *error)
{
    struct path from = inside(folder->path, name);
    if (access(from.text, F_OK) != 0)
        return WEND_OK;
    for (unsigned number = 1; !aside->text[0]; number++) {
        char numbered[LONGEST_NAME];
        snprintf(numbered, sizeof numbered, "earlier.%u", number);
        struct path candidate = inside(folder->path, numbered);
        if (mkdir(candidate.text, 0777) == 0)
            *aside = candidate;
        else if (errno != EEXIST)
            return fail_on(candidate.text, "made", error);
    }
    struct path to = inside(aside->text, name);
    return rename(from.text, to.text) == 0 ? WEND_OK : fail_on(from.text, "moved aside", error);
}

wend_status folder_clear(const struct folder *folder, wend_error *error)
{
    struct path aside = {""};
    TRY(set_aside(folder, JOURNAL, &aside, error));
    for (size_t i = 0; i < WEND_COUNT(EXPORTS); i++)
        TRY(set_aside(folder, EXPORTS[i].name, &aside, error));
    if (folder->suite_text) /* otherwise it may be the very suite that is being run */
        TRY(set_aside(folder, SUITE, &aside, error));
    TRY(set_aside(folder, CONFIGS, &aside, error));
    TRY(set_aside(folder, MANIFEST, &aside, error));
    if (aside.text[0])
        log_message(folder->logger, WEND_LOG_WARNING, "the earlier results are now in %s",
                    aside.text);
    return WEND_OK;
}

static wend_status write_text(struct path path, const char *text, wend_error *error)
{
    wend_output output;
    TRY(wend_output_open(&output, path.text, error));
    fputs(text, output.stream);
    return wend_output_commit(&output, error);
}

static wend_status write_manifest(const struct folder *folder, const json_t *manifest,
                                  wend_error *error)
{
    char *text = json_dumps(manifest, JSON_INDENT(1) | JSON_REAL_PRECISION(15));
    wend_status status =
        text ? write_text(inside(folder->path, MANIFEST), text, error) : wend_out_of_memory(error);
    free(text);
    return status;
}

static wend_status add_machines(json_t *manifest, const json_t *other, wend_error *error)
{
    return json_array_extend(json_object_get(manifest, "machines"),
                             json_object_get(other, "machines")) == 0
               ? WEND_OK
               : wend_out_of_memory(error);
}

/* The manifest of the folder's unfinished run, if that is this very shard of this run. */
static json_t *find_unfinished(const struct folder *folder, const json_t *manifest)
{
    struct path journal = inside(folder->path, JOURNAL), path = inside(folder->path, MANIFEST);
    json_t *earlier = NULL;
    wend_error ignored;
    if (!is_file(journal.text) || manifest_read(path.text, &earlier, &ignored) != WEND_OK)
        return NULL;
    return json_if_whole(earlier, manifest_is_same_run(manifest, earlier) &&
                                      json_equal(json_object_get(manifest, "shard"),
                                                 json_object_get(earlier, "shard")));
}

wend_status folder_catch_up(const struct folder *folder, struct results *results, wend_error *error)
{
    struct path journal = inside(folder->path, JOURNAL);
    size_t whole_size = 0;
    TRY(results_load(results, journal.text, &whole_size, error));
    return truncate(journal.text, (off_t)whole_size) == 0 ? WEND_OK
                                                          : fail_on(journal.text, "written", error);
}

wend_status folder_begin(struct folder *folder, struct results *results, wend_error *error)
{
    json_t *earlier = find_unfinished(folder, results->manifest);
    bool resumes = earlier != NULL;
    wend_status status =
        resumes ? add_machines(results->manifest, earlier, error) : folder_clear(folder, error);
    json_decref(earlier);
    TRY(status);
    if (resumes)
        TRY(folder_catch_up(folder, results, error));
    else if (folder->suite_text)
        TRY(write_text(inside(folder->path, SUITE), folder->suite_text, error));
    TRY(write_manifest(folder, results->manifest, error));

    struct path journal = inside(folder->path, JOURNAL);
    folder->journal = fopen(journal.text, "ae");
    return folder->journal ? WEND_OK : fail_on(journal.text, "written", error);
}

wend_status folder_append(const struct folder *folder, wend_bytes record, wend_error *error)
{
    if (fwrite(record.data, record.size, 1, folder->journal) == 1 && fflush(folder->journal) == 0)
        return WEND_OK;
    return wend_fail(error, WEND_BAD_FILE, "%s/" JOURNAL ": cannot be written: %s", folder->path,
                     strerror(errno));
}

static wend_status write_configs(const struct folder *folder, const struct results *results,
                                 wend_error *error)
{
    struct path configs = inside(folder->path, CONFIGS);
    mkdir(configs.text, 0777);
    for (uint32_t i = 0; i < results->contender_count; i++) {
        char name[LONGEST_NAME];
        snprintf(name, sizeof name, "%u.yaml", i + 1);
        TRY(write_text(inside(configs.text, name),
                       json_text_at(results_contender(results, i), "config"), error));
    }
    return WEND_OK;
}

wend_status folder_publish(const struct folder *folder, const struct results *results,
                           const struct findings *findings, wend_error *error)
{
    TRY(write_manifest(folder, results->manifest, error));
    TRY(write_configs(folder, results, error));
    for (size_t i = 0; i < WEND_COUNT(EXPORTS); i++) {
        struct path path = inside(folder->path, EXPORTS[i].name);
        wend_output output;
        TRY(wend_output_open(&output, path.text, error));
        if (!EXPORTS[i].write(output.stream, results, findings)) {
            wend_output_discard(&output);
            return wend_out_of_memory(error);
        }
        TRY(wend_output_commit(&output, error));
    }
    struct path journal = inside(folder->path, JOURNAL);
    unlink(journal.text);
    return WEND_OK;
}

/* Takes the manifest over. */
static wend_status join(const char *path, struct results *results, json_t *manifest,
                        wend_error *error)
{
    if (!results->manifest)
        return results_open(results, manifest, error);
    wend_status status =
        manifest_is_same_run(results->manifest, manifest)
            ? add_machines(results->manifest, manifest, error)
            : wend_fail(error, WEND_BAD_FILE,
                        "%s: is not a shard of the same run as the first folder: its suite, seeds, "
                        "contenders or build differ",
                        path);
    json_decref(manifest);
    return status;
}

wend_status folder_read(const char *path, struct results *results, wend_error *error)
{
    struct path described = inside(path, MANIFEST), journal = inside(path, JOURNAL),
                records = inside(path, RECORDS);
    json_t *manifest = NULL;
    TRY(manifest_read(described.text, &manifest, error));
    TRY(join(path, results, manifest, error));
    return is_file(journal.text) ? results_load(results, journal.text, &(size_t){0}, error)
                                 : results_load(results, records.text, NULL, error);
}

#include "bench/results.h"

#include "bench/statistics.h"
#include "host/locations.h"

#include <errno.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>
#include <wend/kit/output.h>

wend_status results_make_folder(const char *folder, wend_error *error)
{
    char path[PATH_MAX];
    snprintf(path, sizeof path, "%s/", folder);
    for (char *slash = path; *folder && (slash = strchr(slash + 1, '/'));) {
        *slash = '\0';
        mkdir(path, 0777);
        *slash = '/';
    }
    if (*folder && access(path, W_OK | X_OK) == 0)
        return WEND_OK;
    return wend_fail(error, WEND_BAD_FILE, "%s: cannot be made a folder for results: %s", folder,
                     strerror(*folder ? errno : ENOENT));
}

static wend_status keep_earlier(const struct comparison *comparison, const char *folder,
                                const char *path, wend_error *error)
{
    if (!is_file(path))
        return WEND_OK;
    char kept[PATH_MAX];
    int number = 1;
    do
        snprintf(kept, sizeof kept, "%s/results.%d.jsonl", folder, number++);
    while (is_file(kept));
    if (rename(path, kept) != 0)
        return wend_fail(error, WEND_BAD_FILE, "%s: cannot be moved aside: %s", path,
                         strerror(errno));
    log_message(comparison->logger, WEND_LOG_WARNING, "the earlier results are now in %s", kept);
    return WEND_OK;
}

wend_status results_write(const struct comparison *comparison, const char *folder,
                          wend_error *error)
{
    char path[PATH_MAX];
    snprintf(path, sizeof path, "%s/results.jsonl", folder);
    wend_output output;
    TRY(keep_earlier(comparison, folder, path, error));
    TRY(wend_output_open(&output, path, error));
    for (size_t i = 0; i < comparison->outcome_count; i++)
        fputs(comparison->outcomes[i].record.data, output.stream);
    return wend_output_commit(&output, error);
}

/* A failed trial counts with the whole time limit, so that failing fast wins nothing. */
static void print_row(const struct comparison *comparison, size_t contender, int width,
                      double *times, FILE *stream)
{
    bool drives = comparison->suite.task == TASK_DRIVE;
    size_t count = 0, solved = 0, collided = 0;
    double length = 0, simulated = 0, wall = 0;
    for (size_t i = contender; i < comparison->outcome_count; i += comparison->contender_count) {
        const struct figures *figures = &comparison->outcomes[i].figures;
        bool is_solved = figures->status == WEND_OK;
        double time = drives ? figures->duration_s : figures->time_s;
        times[count++] = (drives ? 1 : 1000) * (is_solved ? time : comparison->suite.time_limit);
        solved += is_solved;
        collided += figures->status == WEND_COLLIDED;
        length += is_solved ? figures->length_m : 0;
        simulated += figures->duration_s;
        wall += figures->time_s;
    }
    char share[48];
    snprintf(share, sizeof share, "%zu/%zu", solved, count);
    fprintf(stream, "%-*s %11s %11.3f %11.3f", width, comparison->contenders[contender].name, share,
            quantile(times, count, 0.5), quantile(times, count, 0.95));
    if (solved)
        fprintf(stream, " %11.2f", length / (double)solved);
    else
        fprintf(stream, " %11s", "-");
    if (drives)
        fprintf(stream, " %11zu %11.0f", collided, simulated / wall);
    fputc('\n', stream);
}

wend_status results_print_table(const struct comparison *comparison, FILE *stream,
                                wend_error *error)
{
    double *times = calloc(comparison->outcome_count, sizeof *times);
    if (!times)
        return wend_out_of_memory(error);
    int width = (int)strlen("stack");
    for (size_t i = 0; i < comparison->contender_count; i++)
        width = wend_clamp_int((int)strlen(comparison->contenders[i].name), width, INT_MAX);

    bool drives = comparison->suite.task == TASK_DRIVE;
    fprintf(stream, "%-*s %11s %11s %11s %11s", width, "stack", "solved",
            drives ? "median s" : "median ms", drives ? "p95 s" : "p95 ms", "length m");
    if (drives)
        fprintf(stream, " %11s %11s", "collisions", "x real time");
    fputc('\n', stream);
    for (size_t i = 0; i < comparison->contender_count; i++)
        print_row(comparison, i, width, times, stream);
    free(times);
    return WEND_OK;
}

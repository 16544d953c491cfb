#include "bench/comparison.h"

#include "bench/pool.h"
#include "bench/record.h"
#include "host/locations.h"

#include <stdlib.h>
#include <string.h>

/* A worker is taken to hang once it is this far over its trial's limit. */
static const double OVERTIME_FACTOR = 1.5, OVERTIME_S = 2;

static bool is_name_taken(const struct comparison *comparison, const char *name)
{
    for (size_t i = 0; i < comparison->contender_count; i++)
        if (strcmp(comparison->contenders[i].name, name) == 0)
            return true;
    return false;
}

static const char *unique_name(struct comparison *comparison, const char *given)
{
    const char *stem = name_from_path(&comparison->suite.arena, given), *name = stem;
    for (int number = 2; name && is_name_taken(comparison, name); number++)
        name = wend_arena_format(&comparison->suite.arena, "%s-%d", stem, number);
    return name;
}

static wend_status finish_config(struct comparison *comparison, struct config *config,
                                 wend_error *error)
{
    TRY(suite_impose(&comparison->suite, config, error));
    for (uint32_t i = 0; i < comparison->setting_count; i++)
        TRY(config_set(config, comparison->settings[i], error));
    if (!WEND_RESERVE(comparison->contenders, comparison->contender_capacity,
                      comparison->contender_count + 1))
        return wend_out_of_memory(error);
    return WEND_OK;
}

/* `status` says how making the config has gone so far. */
static wend_status add(struct comparison *comparison, const char *given, struct config *config,
                       wend_status status, wend_error *error)
{
    struct contender contender = {.name = unique_name(comparison, given)};
    if (status == WEND_OK)
        status =
            contender.name ? finish_config(comparison, config, error) : wend_out_of_memory(error);
    if (status == WEND_OK)
        status = stack_open(config, comparison->logger, &contender.stack, error);
    if (status == WEND_OK)
        comparison->contenders[comparison->contender_count++] = contender;
    wend_arena_free(&config->arena);
    return status;
}

wend_status comparison_add_planner(struct comparison *comparison, const char *name,
                                   wend_error *error)
{
    if (comparison->suite.task == TASK_DRIVE)
        return wend_fail(error, WEND_BAD_CONFIG,
                         "this suite drives, which takes a whole --stack, not a --planner");
    struct config config = {0};
    return add(comparison, name, &config, config_choose_planner(&config, name, error), error);
}

wend_status comparison_add_stack(struct comparison *comparison, const char *name, wend_error *error)
{
    struct config config = {0};
    return add(comparison, name, &config, config_load(&config, name, error), error);
}

struct job {
    struct contender *contender;
    const struct suite_case *query;
    uint64_t seed;
};

static struct job job_at(const struct comparison *comparison, size_t index)
{
    size_t round = index / comparison->contender_count;
    return (struct job){&comparison->contenders[index % comparison->contender_count],
                        &comparison->suite.cases[round / comparison->seed_count],
                        round % comparison->seed_count};
}

static wend_status load_map(struct job job, wend_error *error)
{
    const struct suite_case *loaded = job.contender->loaded;
    if (loaded && strcmp(loaded->map, job.query->map) == 0 &&
        loaded->resolution == job.query->resolution)
        return WEND_OK;
    TRY(stack_load_map(job.contender->stack, job.query->map, job.query->resolution, error));
    job.contender->loaded = job.query;
    return WEND_OK;
}

/* The figures, then the record; or the sentence, if it is the setup that is at fault. */
static void write_answer(FILE *answer, const struct trial *trial)
{
    struct figures figures = {trial->status, trial->time_s, trial_length(trial),
                              trial_duration(trial)};
    fwrite(&figures, sizeof figures, 1, answer);
    if (is_setup_fault(trial->status))
        fputs(trial->error.text, answer);
    else
        record_write(answer, trial);
}

static void run_trial(void *context, size_t index, struct pool_line *line, FILE *answer)
{
    const struct comparison *comparison = context;
    struct job job = job_at(comparison, index);
    wend_stack *stack = job.contender->stack;
    wend_goal goal = wend_stack_goal(stack, job.query->goal.pose, job.query->goal.flags);
    struct trial_query query = {
        job.query->start,      &goal, 1, job.seed, job.query->world, comparison->suite.time_limit,
        .needs_lockstep = true};
    struct trial trial = trial_new(job.query->id, job.contender->name, job.seed);
    trial.status = load_map(job, &trial.error);
    pool_start_clock(line);
    if (trial.status == WEND_OK)
        (comparison->suite.task == TASK_DRIVE ? trial_drive : trial_plan)(&trial, stack, &query);
    write_answer(answer, &trial);
    trial_free(&trial);
}

/* Answers for a worker that could not. */
static bool write_obituary(const struct comparison *comparison, struct job job, wend_status fate,
                           wend_bytes *answer)
{
    struct trial trial = trial_new(job.query->id, job.contender->name, job.seed);
    trial.is_drive = comparison->suite.task == TASK_DRIVE;
    trial.time_s = comparison->suite.time_limit;
    trial.status =
        wend_fail(&trial.error, fate, "%s",
                  fate == WEND_CRASHED ? "the trial's process crashed"
                                       : "the trial ran far over its time limit, and was killed");
    FILE *stream = open_memstream(&answer->data, &answer->size);
    if (!stream)
        return false;
    write_answer(stream, &trial);
    return fclose(stream) == 0;
}

static wend_status take_answer(void *context, size_t index, wend_status fate, wend_bytes answer,
                               wend_error *error)
{
    struct comparison *comparison = context;
    struct outcome *outcome = &comparison->outcomes[index];
    struct job job = job_at(comparison, index);
    bool has_answer = fate == WEND_OK || write_obituary(comparison, job, fate, &answer);
    outcome->record = answer;
    if (!has_answer || answer.size <= sizeof outcome->figures)
        return wend_out_of_memory(error);
    memcpy(&outcome->figures, answer.data, sizeof outcome->figures);
    outcome->record.size -= sizeof outcome->figures;
    memmove(answer.data, answer.data + sizeof outcome->figures, outcome->record.size + 1);
    if (is_setup_fault(outcome->figures.status))
        return wend_fail(error, outcome->figures.status, "%s, in case \"%s\"", answer.data,
                         job.query->id);
    if (comparison->on_progress)
        comparison->on_progress(++comparison->done_count, comparison->outcome_count);
    return WEND_OK;
}

wend_status comparison_run(struct comparison *comparison, wend_error *error)
{
    size_t count =
        (size_t)comparison->suite.case_count * comparison->seed_count * comparison->contender_count;
    comparison->outcomes = calloc(count, sizeof *comparison->outcomes);
    if (!comparison->outcomes)
        return wend_out_of_memory(error);
    comparison->outcome_count = count;
    struct pool pool = {count,
                        comparison->worker_count,
                        OVERTIME_FACTOR * comparison->suite.time_limit + OVERTIME_S,
                        comparison,
                        run_trial,
                        take_answer};
    return pool_run(&pool, error);
}

void comparison_free(struct comparison *comparison)
{
    for (size_t i = 0; i < comparison->contender_count; i++)
        stack_close(comparison->contenders[i].stack);
    for (size_t i = 0; i < comparison->outcome_count; i++)
        free(comparison->outcomes[i].record.data);
    free(comparison->contenders);
    free(comparison->outcomes);
    wend_arena_free(&comparison->suite.arena);
}

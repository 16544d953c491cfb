#include "bench/runner.h"

#include "bench/machine.h"
#include "bench/pool.h"
#include "bench/quality.h"
#include "bench/record.h"

#include <stdlib.h>
#include <string.h>

/* A worker is taken to hang once it is this far over its trial's limit. */
static const double OVERTIME_FACTOR = 1.5, OVERTIME_S = 2;

/* Enough to fault in the code and the planner's memory, without doubling a slow trial. */
static const double WARM_UP_PLAN_S = 0.2, WARM_UP_DRIVE_S = 0.5;

struct runner {
    const struct comparison *comparison;
    const struct folder *folder;
    struct run_watcher watcher;
    struct trial_id *jobs;
    size_t job_count, done, total;
    double inherited_mb; /* in a worker: what was resident before its first job */
};

/* Who goes first moves on with each case and seed. */
static void schedule(struct runner *runner, const struct results *results)
{
    struct shard shard = runner->comparison->shard;
    size_t count = results->contender_count;
    for (size_t turn = 0; turn < results->count; turn++) {
        size_t round = turn / count, index = round * count + (turn + round / shard.count) % count;
        if (results_shard_of(results, index, shard.count) != shard.number)
            continue;
        runner->total++;
        if (results->items[index].line)
            runner->done++;
        else
            runner->jobs[runner->job_count++] = results_id(results, index);
    }
}

static uint32_t contender_of(void *context, size_t job)
{
    return ((const struct runner *)context)->jobs[job].contender;
}

static struct trial trial_for(const struct comparison *comparison, struct trial_id id)
{
    struct trial trial = trial_new(comparison->suite.cases[id.query].id,
                                   comparison->contenders[id.contender].name, id.seed);
    trial.is_drive = comparison->suite.task == TASK_DRIVE;
    return trial;
}

static wend_status load_map(struct contender *contender, const struct suite_case *query,
                            wend_error *error)
{
    const struct suite_case *loaded = contender->loaded;
    if (loaded && strcmp(loaded->map, query->map) == 0 && loaded->resolution == query->resolution)
        return WEND_OK;
    TRY(stack_load_map(contender->stack, query->map, query->resolution, error));
    contender->loaded = query;
    return WEND_OK;
}

static void warm_up(wend_stack *stack, struct trial_query query, bool drives)
{
    struct trial rehearsal = trial_new("", "", query.seed);
    struct stack_settings usual = stack->settings;
    stack->settings.planning.time_limit = wend_min(usual.planning.time_limit, WARM_UP_PLAN_S);
    stack->settings.record.plans = RECORD_NEVER;
    stack->settings.record.drives = false;
    query.time_limit = WARM_UP_DRIVE_S;
    (drives ? trial_drive : trial_plan)(&rehearsal, stack, &query);
    stack->settings = usual;
    trial_free(&rehearsal);
}

/* A drive is measured against what the simulator held, not what the stack came to believe. */
static double true_clearance(const struct trial *trial, const wend_stack *stack,
                             const struct suite_case *query)
{
    struct world_builder bare = {.settings = &stack->settings.world, .robot = &stack->robot};
    struct map *truth = NULL;
    wend_error ignored;
    double clearance = NAN;
    if ((!query->world ||
         stack_read_map(stack, query->world, query->resolution, &truth, &ignored) == WEND_OK) &&
        world_builder_reset(&bare, &(truth ? truth : stack->map)->data, &ignored) == WEND_OK)
        clearance =
            least_clearance(&trial->rows, world_builder_newest(&bare), &stack->planning.body);
    world_builder_free(&bare);
    map_free(truth);
    memory_release();
    return clearance;
}

static void measure(const struct runner *runner, struct trial *trial, wend_stack *stack,
                    const struct suite_case *query, const struct trial_query *task)
{
    memory_reset_peak();
    (trial->is_drive ? trial_drive : trial_plan)(trial, stack, task);
    trial->peak_memory_mb = memory_peak_mb() - runner->inherited_mb;
    if (trial->rows.count == 0 || trial->has_z)
        return;
    if (trial->status == WEND_COLLIDED)
        trial->clearance_m = 0;
    else if (trial->is_drive)
        trial->clearance_m = true_clearance(trial, stack, query);
    else
        trial->clearance_m = least_clearance(&trial->rows, world_builder_newest(&stack->builder),
                                             &stack->planning.body);
}

/* The status, then the record; or the sentence, if it is the setup that is at fault. */
static void write_answer(FILE *answer, const struct trial *trial)
{
    fwrite(&trial->status, sizeof trial->status, 1, answer);
    if (is_setup_fault(trial->status))
        fputs(trial->error.text, answer);
    else
        record_write(answer, trial);
}

static void run_trial(void *context, size_t job, struct pool_line *line, FILE *answer)
{
    struct runner *runner = context;
    const struct comparison *comparison = runner->comparison;
    struct trial_id id = runner->jobs[job];
    struct contender *contender = &comparison->contenders[id.contender];
    const struct suite_case *query = &comparison->suite.cases[id.query];
    bool is_first = !contender->loaded;
    if (is_first) {
        memory_release();
        memory_reset_peak();
        runner->inherited_mb = memory_peak_mb();
    }

    wend_goal goal = wend_stack_goal(contender->stack, query->goal.pose, query->goal.flags);
    struct trial_query task = {.start = query->start,
                               .goals = &goal,
                               .goal_count = 1,
                               .seed = id.seed,
                               .world = query->world,
                               .time_limit = comparison->time_limit,
                               .needs_lockstep = true};
    struct trial trial = trial_for(comparison, id);
    trial.status = load_map(contender, query, &trial.error);
    if (trial.status == WEND_OK && is_first) {
        pool_start_clock(line);
        warm_up(contender->stack, task, trial.is_drive);
    }
    pool_start_clock(line);
    if (trial.status == WEND_OK)
        measure(runner, &trial, contender->stack, query, &task);
    write_answer(answer, &trial);
    trial_free(&trial);
}

static wend_status keep_answer(struct runner *runner, struct trial_id id, wend_bytes answer,
                               wend_error *error)
{
    wend_status status = WEND_OK;
    if (answer.size <= sizeof status)
        return wend_out_of_memory(error);
    memcpy(&status, answer.data, sizeof status);
    wend_bytes text = {answer.data + sizeof status, answer.size - sizeof status};
    if (is_setup_fault(status))
        return wend_fail(error, status, "%s, in case \"%s\"", text.data,
                         runner->comparison->suite.cases[id.query].id);
    TRY(folder_append(runner->folder, text, error));
    runner->done++;
    if (runner->watcher.on_progress)
        runner->watcher.on_progress(runner->watcher.context, runner->done, runner->total);
    return WEND_OK;
}

/* Answers for a worker that could not. */
static wend_status keep_obituary(struct runner *runner, struct trial_id id, wend_status fate,
                                 wend_error *error)
{
    struct trial trial = trial_for(runner->comparison, id);
    trial.time_s = runner->comparison->time_limit;
    trial.prepare_s = NAN;
    trial.status =
        wend_fail(&trial.error, fate, "%s",
                  fate == WEND_CRASHED ? "the trial's process crashed"
                                       : "the trial ran far over its time limit, and was killed");
    wend_bytes answer = {0};
    FILE *stream = open_memstream(&answer.data, &answer.size);
    if (!stream)
        return wend_out_of_memory(error);
    write_answer(stream, &trial);
    wend_status status =
        fclose(stream) == 0 ? keep_answer(runner, id, answer, error) : wend_out_of_memory(error);
    free(answer.data);
    return status;
}

static wend_status take_answer(void *context, size_t job, wend_status fate, wend_bytes answer,
                               wend_error *error)
{
    struct runner *runner = context;
    return fate == WEND_OK ? keep_answer(runner, runner->jobs[job], answer, error)
                           : keep_obituary(runner, runner->jobs[job], fate, error);
}

wend_status run_trials(const struct comparison *comparison, const struct results *results,
                       const struct folder *folder, struct run_watcher watcher, wend_error *error)
{
    struct runner runner = {comparison, folder, watcher,
                            calloc(results->count, sizeof *runner.jobs)};
    if (!runner.jobs)
        return wend_out_of_memory(error);
    schedule(&runner, results);
    if (runner.done > 0)
        log_message(comparison->logger, WEND_LOG_WARNING,
                    "resuming an unfinished run: %zu of its %zu trials are done", runner.done,
                    runner.total);
    if (watcher.on_progress)
        watcher.on_progress(watcher.context, runner.done, runner.total);

    struct pool pool = {.job_count = runner.job_count,
                        .worker_count = comparison->worker_count,
                        .group_count = comparison->contender_count,
                        .time_limit = OVERTIME_FACTOR * comparison->time_limit + OVERTIME_S,
                        .interrupted = watcher.interrupted,
                        .context = &runner,
                        .group_of = contender_of,
                        .work = run_trial,
                        .take = take_answer};
    wend_status status = pool_run(&pool, error);
    free(runner.jobs);
    if (status == WEND_CANCELLED)
        wend_error_append(error, " after %zu of %zu trials; the same command resumes the run",
                          runner.done, runner.total);
    return status;
}

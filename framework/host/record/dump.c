#include "host/record/dump.h"

#include "host/record/setup.h"

#include <stdlib.h>
#include <string.h>
#include <wend/kit/output.h>

static bool is_outside_drive(const struct dump *dump)
{
    return dump->plan == &dump->stack->plan;
}

/* The layers can paint a world again from its map, a 3D one too, unless they have sensed things. */
static wend_status put_world(struct codec *codec, const struct dump *dump, wend_error *error)
{
    const wend_stack *stack = dump->stack;
    if (!stack->records.has_driven) {
        put_map(codec, MAP_OF_STACK, "", stack->map);
        put_maps_of(codec, stack->builder.layers, stack->builder.layer_count);
        return WEND_OK;
    }
    if (dump->plan->world->surface)
        return wend_fail(error, WEND_UNSUPPORTED,
                         "a 3D world cannot be dumped once it is driven in; record the drive");
    PUT_RECORD(codec, "WRLD", code_world,
               &(struct snapshot *){(struct snapshot *)dump->plan->world});
    return WEND_OK;
}

static void put_plan(struct codec *codec, const struct dump *dump, wend_status status,
                     const char *reason)
{
    const struct planning *planning = &dump->stack->planning;
    const struct plan *plan = dump->plan;
    struct plan_record record = {.start = dump->start,
                                 .start_velocity = plan->start_velocity,
                                 .goals = {dump->goals, plan->goal_count},
                                 .seed = plan->seed,
                                 .is_optimized = is_outside_drive(dump),
                                 .has_history = !is_outside_drive(dump) &&
                                                planning->planner->plugin.planner.forget,
                                 .status = status,
                                 .reason = reason,
                                 .time_s = dump->took,
                                 .path = status == WEND_OK ? plan->path : (wend_trajectory){0}};
    put_maps_of(codec, &planning->planner, 1);
    if (record.is_optimized)
        put_maps_of(codec, planning->optimizers, planning->optimizer_count);
    if (status != WEND_CRASHED)
        put_planner_stop(codec, planning);
    if (status == WEND_OK && record.is_optimized)
        put_optimizer_stops(codec, planning);
    PUT_RECORD(codec, "PLAN", code_plan, &record);
}

static wend_status save(struct codec *codec, const char *path, wend_error *error)
{
    if (codec->has_failed)
        return wend_out_of_memory(error);
    wend_output output;
    TRY(wend_output_open(&output, path, error));
    seal_records(codec->bytes, codec->whole);
    fwrite(codec->bytes, 1, codec->whole, output.stream);
    return wend_output_commit(&output, error);
}

static wend_status write_dump(struct dump *dump, wend_status outcome, const char *reason,
                              wend_error *error)
{
    const wend_stack *stack = dump->stack;
    if (stack->records.plan_path)
        snprintf(dump->path, sizeof dump->path, "%s", stack->records.plan_path);
    else if (!dump->path[0])
        name_recording(stack, "plan", dump->path);
    struct codec codec = {0};
    put_setup(&codec, stack);
    wend_status status = put_world(&codec, dump, error);
    put_plan(&codec, dump, outcome, reason);
    if (status == WEND_OK)
        status = save(&codec, dump->path, error);
    free(codec.bytes);
    return status;
}

struct dump dump_begin(wend_stack *stack, const struct plan *plan)
{
    const struct record_settings *settings = &stack->settings.record;
    struct dump dump = {stack, plan, plan->start};
    if (settings->plans != RECORD_NEVER && stack->records.dumps < settings->max_plans)
        dump.goals = malloc(plan->goal_count * sizeof *plan->goals);
    if (!dump.goals)
        return dump;
    memcpy(dump.goals, plan->goals, plan->goal_count * sizeof *plan->goals);
    wend_error told_later;
    if (settings->plans == RECORD_ALWAYS && is_outside_drive(&dump))
        write_dump(&dump, WEND_CRASHED, "the planning never came to an end", &told_later);
    dump.began = wall_time();
    return dump;
}

static void write_and_tell(struct dump *dump, wend_status status, const char *reason)
{
    wend_stack *stack = dump->stack;
    wend_error error;
    stack->records.dumps++;
    if (write_dump(dump, status, reason, &error) == WEND_OK) {
        log_message(stack->services.logger, status == WEND_OK ? WEND_LOG_INFO : WEND_LOG_WARNING,
                    "the %splan was dumped to %s", status == WEND_OK ? "" : "failed ", dump->path);
        return;
    }
    atomic_store(&stack->records.has_lost_one, true);
    log_message(stack->services.logger, WEND_LOG_WARNING, "a plan was not dumped: %s", error.text);
}

void dump_finish(struct dump dump, wend_status status, const wend_error *error)
{
    dump.took = wall_time() - dump.began;
    if (dump.goals && status != WEND_CANCELLED &&
        (status != WEND_OK || dump.stack->settings.record.plans == RECORD_ALWAYS))
        write_and_tell(&dump, status, status == WEND_OK ? "" : error->text);
    free(dump.goals);
}

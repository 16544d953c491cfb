#include "web/previews.h"

#include "bench/quality.h"
#include "bench/record.h"
#include "host/locations.h"
#include "host/record/dump.h"
#include "web/encode.h"
#include "web/settings.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>
#include <wend/kit/grid.h>
#include <wend/kit/path.h>

struct plan_fields {
    const wend_node *start, *goal, *planner, *optimizers;
    wend_list via;
    int32_t seed;
    wend_bool drawing;
};

static const wend_parameter PLAN_FIELDS[] = {
    {WEND_FIELD(struct plan_fields, start, NODE)},
    {WEND_FIELD(struct plan_fields, goal, NODE), .flags = WEND_PARAMETER_REQUIRED},
    {WEND_FIELD(struct plan_fields, via, NODE), .flags = WEND_PARAMETER_LIST},
    {WEND_FIELD(struct plan_fields, planner, NODE)},
    {WEND_FIELD(struct plan_fields, optimizers, NODE)},
    {WEND_FIELD(struct plan_fields, seed, INTEGER), .max = INT32_MAX},
    {WEND_FIELD(struct plan_fields, drawing, BOOL)},
};

struct preview {
    struct call *call;
    const struct plan_fields *fields;
    const char *dump_path; /* NULL for none */
    const char *map_source;
    wend_stack *stack;
    const wend_world *world; /* the robot's own, as it was when the call came */

    wend_status status;
    wend_error reason;
    double time_s;
};

static wend_status configure(struct call *call, struct config *config, wend_stack **stack,
                             wend_error *error)
{
    static const char *const unused[] = {"controller", "driver", "localizer", "recoveries",
                                         "record"};
    const char *planner = NULL, *optimizers = NULL;
    TRY(settings_vet(call, "planner", &planner, error));
    TRY(settings_vet(call, "optimizers", &optimizers, error));
    TRY(config_copy(&call->workbench->stack->config, config, error));
    for (size_t i = 0; i < WEND_COUNT(unused); i++)
        TRY(config_drop(config, unused[i], error));
    /* Only the dump of a plan on a 3D map has to paint its world again. */
    if (call->workbench->stack->map->data.cloud_count == 0)
        TRY(config_drop(config, "layers", error));
    if (planner)
        TRY(config_set(config, planner, error));
    if (optimizers)
        TRY(config_set(config, optimizers, error));
    wend_status status = stack_open(config, (struct logger){0}, stack, error);
    settings_reword(planner ? planner : "", error);
    settings_reword(optimizers ? optimizers : "", error);
    return status;
}

wend_status preview_open_stack(struct call *call, wend_stack **stack, wend_error *error)
{
    struct config config = {0};
    wend_status status = configure(call, &config, stack, error);
    wend_arena_free(&config.arena);
    return status;
}

/* Needs the navigator's lock. */
static wend_status take_query(struct preview *preview, wend_goal start, wend_goal *goals,
                              uint32_t count, wend_error *error)
{
    const wend_navigator *navigator = preview->call->workbench->navigator;
    struct plan *plan = &preview->stack->plan;
    if (navigator->is_broken)
        return wend_fail(error, WEND_UNSUPPORTED, "the last change of map failed; change it again");
    plan->start = navigator->vehicle.pose;
    if (preview->fields->start) {
        TRY(stack_check_storey(navigator->stack, "start", start, error));
        TRY(stack_localize_goal(navigator->stack, &start, error));
        plan->start = start.pose;
    }
    for (uint32_t i = 0; i < count; i++) {
        TRY(stack_check_storey(navigator->stack, "goal", goals[i], error));
        TRY(stack_localize_goal(navigator->stack, &goals[i], error));
        if (!plan_add_goal(plan, goals[i]))
            return wend_out_of_memory(error);
    }
    plan->world = preview->world = world_hold(navigator_world(navigator));
    return WEND_OK;
}

static wend_status set_up_in_turn(struct preview *preview, wend_error *error)
{
    struct workbench *workbench = preview->call->workbench;
    const struct plan_fields *fields = preview->fields;
    wend_goal start = {0}, *goals = NULL;
    uint32_t count = 0;
    if (fields->start)
        TRY(goal_from_node(fields->start, "start", &start, error));
    TRY(call_goals(preview->call, fields->via, fields->goal, &goals, &count, error));
    TRY(preview_open_stack(preview->call, &preview->stack, error));
    preview->map_source = workbench->map->source;
    preview->stack->plan.seed = (uint64_t)fields->seed;
    preview->stack->plan.cancelled = &workbench->is_labour_cancelled;

    pthread_mutex_lock(&workbench->navigator->lock);
    wend_status status = take_query(preview, start, goals, count, error);
    pthread_mutex_unlock(&workbench->navigator->lock);
    return status;
}

/* A dump holds a flat world as it is. Of a 3D one it holds the map, so the plan is made on that. */
static wend_status ask_for_dump(struct preview *preview, wend_error *error)
{
    wend_stack *stack = preview->stack;
    stack->records.plan_path = preview->dump_path;
    stack->settings.record.plans = RECORD_ALWAYS;
    stack->records.has_driven = !preview->world->surface;
    if (stack->records.has_driven)
        return WEND_OK;
    TRY(stack_load_map(stack, preview->map_source, 0, error));
    TRY(world_builder_update(&stack->builder, 0, stack->plan.start, error));
    stack->plan.world = world_builder_newest(&stack->builder);
    return WEND_OK;
}

/* A plan that fails is a preview that works. Whatever it answers, preview_free undoes it. */
static wend_status preview_plan(struct preview *preview, struct sketch *sketch, wend_error *error)
{
    pthread_mutex_lock(&preview->call->workbench->turn);
    wend_status status = set_up_in_turn(preview, error);
    pthread_mutex_unlock(&preview->call->workbench->turn);
    TRY(status);
    if (preview->dump_path)
        TRY(ask_for_dump(preview, error));

    struct planning *planning = &preview->stack->planning;
    struct plan *plan = &preview->stack->plan;
    planning->planner->sketch = sketch;
    TRY(planning_prepare(planning, plan->world, wend_grid_rect(&plan->world->grid), error));
    struct dump dump = dump_begin(preview->stack, plan);
    double began = wall_time();
    preview->status = plan_path(planning, plan, &preview->reason);
    if (preview->status == WEND_OK)
        optimize_path(planning, plan);
    preview->time_s = wall_time() - began;
    dump_finish(dump, preview->status, &preview->reason);
    return WEND_OK;
}

static void preview_free(struct preview *preview)
{
    stack_close(preview->stack);
    world_release(preview->world);
}

static json_t *record_of(const struct trial *trial)
{
    wend_bytes text = {0};
    FILE *stream = open_memstream(&text.data, &text.size);
    bool is_whole = stream && record_write(stream, trial);
    json_t *record =
        stream && fclose(stream) == 0 && is_whole ? json_loads(text.data, 0, NULL) : NULL;
    free(text.data);
    json_object_del(record, "prepare_s");
    return record;
}

json_t *preview_record(const char *planner, const struct plan *plan, const wend_body *body,
                       wend_status status, const char *reason, double time_s)
{
    const wend_world *world = plan->world;
    struct trial trial = trial_new("query", planner, plan->seed);
    trial.plan = plan;
    trial.status = wend_fail(&trial.error, status, "%s", reason);
    trial.time_s = time_s;
    trial.has_z = world->surface;
    trial.is_cut_short = plan->is_cut_short;
    if (status == WEND_OK && !wend_trajectory_copy(&trial.rows, &plan->path))
        return NULL;
    for (uint32_t i = 0; i < trial.rows.count; i++)
        trial.rows.states[i].pose = wend_compose(world->grid.origin, trial.rows.states[i].pose);
    if (body && trial.rows.count > 0 && !world->surface)
        trial.clearance_m = least_clearance(&trial.rows, world, body);
    json_t *record = record_of(&trial);
    trial_free(&trial);
    return record;
}

static wend_status post_plan(struct call *call, wend_error *error)
{
    struct preview preview = {call, call->fields};
    struct sketch sketch = {0};
    wend_status status = preview_plan(&preview, preview.fields->drawing ? &sketch : NULL, error);
    if (status == WEND_OK) {
        const wend_stack *stack = preview.stack;
        json_t *record = preview_record(instance_name(stack->planning.planner), &stack->plan,
                                        &stack->planning.body, preview.status, preview.reason.text,
                                        preview.time_s);
        bool is_whole =
            !preview.fields->drawing ||
            json_put(record, "drawing", encode_sketch(preview.world->grid.origin, &sketch));
        status = call_reply(call, json_if_whole(record, is_whole), error);
    }
    preview_free(&preview);
    sketch_free(&sketch);
    return status;
}

const struct endpoint POST_PLAN = {post_plan,
                                   WEND_PARAMETER_TABLE(PLAN_FIELDS, struct plan_fields)};

wend_status make_temporary_file(wend_arena *arena, const char **path, wend_error *error)
{
    char *name = wend_arena_format(arena, "%s/wend-XXXXXX", temporary_folder());
    if (!name)
        return wend_out_of_memory(error);
    int file = mkstemp(name);
    *path = name;
    if (file < 0 || close(file) != 0)
        return wend_fail(error, WEND_OUT_OF_MEMORY, "cannot make a temporary file: %s",
                         strerror(errno));
    return WEND_OK;
}

static wend_status dump_plan(struct preview *preview, wend_error *error)
{
    TRY(preview_plan(preview, NULL, error));
    if (preview->status == WEND_CANCELLED)
        return wend_fail(error, WEND_CANCELLED, "the plan was cancelled");
    if (atomic_load(&preview->stack->records.has_lost_one))
        return wend_fail(error, WEND_OUT_OF_MEMORY, "the dump cannot be written");
    wend_bytes bytes = {0};
    TRY(wend_read_bytes(preview->dump_path, &bytes, error));
    fwrite(bytes.data, 1, bytes.size, preview->call->out);
    free(bytes.data);
    return WEND_OK;
}

static wend_status post_dump(struct call *call, wend_error *error)
{
    struct preview preview = {call, call->fields};
    TRY(make_temporary_file(&call->arena, &preview.dump_path, error));
    wend_status status = dump_plan(&preview, error);
    remove(preview.dump_path);
    preview_free(&preview);
    return status;
}

const struct endpoint POST_DUMP = {post_dump,
                                   WEND_PARAMETER_TABLE(PLAN_FIELDS, struct plan_fields)};

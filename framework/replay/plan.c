#include "replay/plan.h"

#include <string.h>
#include <wend/kit/grid.h>

/* A world that is recorded whole needs no layers. */
static wend_status set_up(struct plan_replay *replay, struct recording *recording,
                          const struct changes *changes, wend_error *error)
{
    const struct record *world = recording_find(recording, "WRLD");
    const char *unused[7] = {"controller", "driver", "localizer", "recoveries"};
    size_t count = 4;
    if (world)
        unused[count++] = "layers";
    if (!replay->recorded.is_optimized)
        unused[count] = "optimizers";
    TRY(recording_open_stack(recording, unused, changes, &replay->stack, error));
    if (!world) {
        TRY(recording_load_map(recording, replay->stack, error));
        struct world_builder *builder = &replay->stack->builder;
        /* As in stack_plan, the planes of a 3D world show the level of the start. */
        if (world_builder_newest(builder)->surface)
            TRY(world_builder_update(builder, 0, replay->recorded.start, error));
        replay->stack->plan.world = world_builder_newest(builder);
        return WEND_OK;
    }
    if (replay->stack->builder.layer_count > 0)
        return wend_fail(error, WEND_UNSUPPORTED,
                         "%s: holds its world as the layers had painted it, so none can be set",
                         recording->path);
    TRY_READ(recording, world, &recording->arena, error, code_world, &replay->snapshot);
    replay->snapshot->world.revision = 1;
    replay->snapshot->world.changed = wend_grid_rect(&replay->snapshot->world.grid);
    replay->stack->plan.world = &replay->snapshot->world;
    return WEND_OK;
}

static wend_status follow_stops(wend_stack *stack, struct recording *recording, wend_error *error)
{
    struct scripts scripts;
    TRY(scripts_install(&scripts, stack, error));
    for (const struct record *at = recording->records; at < recording_end(recording); at++)
        if (record_is(at, "STOP"))
            TRY(scripts_take(&scripts, recording, at, error));
    return WEND_OK;
}

static bool is_same_path(const wend_trajectory *a, const wend_trajectory *b)
{
    return a->count == b->count && a->flags == b->flags &&
           (a->count == 0 ||
            memcmp((void *)a->states, (void *)b->states, a->count * sizeof *a->states) == 0);
}

wend_status replay_plan(struct plan_replay *replay, struct recording *recording,
                        const struct changes *changes, wend_error *error)
{
    const struct record *record = NULL;
    const struct plan_record *recorded = &replay->recorded;
    TRY(recording_need(recording, "PLAN", &record, error));
    TRY_READ(recording, record, &recording->arena, error, code_plan, &replay->recorded);
    TRY(set_up(replay, recording, changes, error));
    if (!changes_anything(changes))
        TRY(follow_stops(replay->stack, recording, error));

    struct planning *planning = &replay->stack->planning;
    struct plan *plan = &replay->stack->plan;
    plan->start = recorded->start;
    plan->start_velocity = recorded->start_velocity;
    plan->seed = recorded->seed;
    for (uint32_t i = 0; i < recorded->goals.count; i++)
        if (!plan_add_goal(plan, recorded->goals.items[i]))
            return wend_out_of_memory(error);
    TRY(planning_prepare(planning, plan->world, wend_grid_rect(&plan->world->grid), error));

    double began = wall_time();
    replay->status = plan_path(planning, plan, &replay->reason);
    if (replay->status == WEND_OK)
        optimize_path(planning, plan);
    replay->time_s = wall_time() - began;
    replay->is_exact = replay->status == recorded->status &&
                       (replay->status != WEND_OK || is_same_path(&plan->path, &recorded->path));
    return WEND_OK;
}

void plan_replay_free(struct plan_replay *replay)
{
    stack_close(replay->stack);
    world_release(replay->snapshot ? &replay->snapshot->world : NULL);
}

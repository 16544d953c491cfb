#include "bench/trial.h"

#include <wend/kit/path.h>

struct trial trial_new(const char *case_id, const char *stack_name, uint64_t seed)
{
    return (struct trial){.case_id = case_id,
                          .stack_name = stack_name,
                          .seed = seed,
                          .rows = wend_trajectory_new(),
                          .clearance_m = NAN,
                          .peak_memory_mb = NAN};
}

void trial_free(struct trial *trial)
{
    wend_trajectory_free(&trial->rows);
}

void trial_plan(struct trial *trial, wend_stack *stack, const struct trial_query *query)
{
    uint32_t via_count = query->goal_count - 1;
    wend_query own = {sizeof own,   query->start, query->goals[via_count],
                      query->goals, via_count,    query->seed};
    trial->status = stack_plan(stack, &own, &trial->error);
    trial->plan = &stack->plan;
    trial->has_z = stack->map->data.cloud_count > 0;
    trial->is_cut_short = stack->plan.is_cut_short;
    trial->time_s = stack->route.time_s;
    trial->prepare_s = stack->prepare_s;
    if (trial->status == WEND_OK && !wend_trajectory_copy(&trial->rows, &stack->route_states))
        trial->status = wend_out_of_memory(&trial->error);
}

double trial_length(const struct trial *trial)
{
    return wend_path_length(trial->rows.states, trial->rows.count);
}

uint32_t trial_cusps(const struct trial *trial)
{
    const double least_step_m = 1e-5;
    uint32_t cusps = 0;
    wend_point last = {0, 0};
    for (uint32_t i = 1; i < trial->rows.count; i++) {
        wend_pose a = trial->rows.states[i - 1].pose, b = trial->rows.states[i].pose;
        if (wend_pose_distance(a, b) < least_step_m)
            continue;
        wend_point step = wend_into(wend_frame_of(a), wend_position(b));
        cusps += step.x * last.x < 0 && step.x * last.x + step.y * last.y < 0;
        last = step;
    }
    return cusps;
}

double trial_duration(const struct trial *trial)
{
    const wend_trajectory *rows = &trial->rows;
    return rows->count && rows->flags & WEND_TRAJECTORY_TIMED ? rows->states[rows->count - 1].time
                                                              : 0;
}

bool is_setup_fault(wend_status status)
{
    return status == WEND_BAD_CONFIG || status == WEND_BAD_FILE || status == WEND_UNSUPPORTED;
}

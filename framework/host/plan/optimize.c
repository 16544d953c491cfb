#include "host/plan/plan.h"
#include "host/plan/validate.h"

#include <wend/kit/footing.h>
#include <wend/kit/path.h>

static bool is_clear(const struct planning *planning, const struct plan *plan, double margin)
{
    wend_collider collider = {plan->world, &planning->body, margin};
    uint32_t count = plan->path.count - plan->first_clear;
    return wend_first_misstep(&collider, plan->path.states + plan->first_clear, count) == count;
}

static wend_status check_output(const struct planning *planning, const struct plan *plan,
                                const wend_optimize_request *request, wend_error *error)
{
    const wend_trajectory *output = &planning->draft;
    struct path_rules rules = {.robot = planning->robot,
                               .body = &planning->body,
                               .world = plan->world,
                               .start = plan->path.states[0].pose,
                               .goal = &request->goal,
                               .via = request->via,
                               .via_count = request->via_count,
                               .first_clear = plan->first_clear,
                               .margin = plan->world->padding};
    wend_status status = validate_path(&rules, output, error);
    /* Where new obstacles have already got at the input, the output need only be no worse: it gets
     * half the padding, then none, then no test at all while it works its way free. */
    for (int halves = 1;
         halves >= -1 && status != WEND_OK && !is_clear(planning, plan, rules.margin); halves--) {
        rules.margin = halves > 0 ? plan->world->padding / 2 : 0;
        rules.first_clear = halves < 0 ? UINT32_MAX : plan->first_clear;
        status = validate_path(&rules, output, error);
    }
    for (uint32_t i = 0; status == WEND_OK && i <= plan->first_clear; i++) {
        wend_goal kept = {.pose = plan->path.states[i].pose};
        if (i >= output->count || !wend_is_at_goal(&kept, output->states[i].pose))
            return wend_fail(error, WEND_INVALID, "it moved state %u, outside its window", i);
    }
    return status;
}

static wend_status run_optimizer(struct planning *planning, struct instance *optimizer,
                                 struct plan *plan, wend_error *error)
{
    wend_optimize_request request = {
        .size = sizeof request,
        .world = plan->world,
        .input = &plan->path,
        .start_velocity = plan->start_velocity,
        .window_first = plan->first_clear,
        .window_last = plan->path.count - 1,
        .goal = plan->goals[plan->goal_count - 1],
        .via = plan->goals,
        .via_count = plan->goal_count - 1,
        .seed = plan->seed,
        .deadline = wall_time() + planning->settings->optimize_time_limit,
    };
    planning->draft.count = planning->draft.flags = 0;
    instance_begin(optimizer, request.deadline, plan->cancelled);
    wend_status status =
        optimizer->plugin.optimizer.optimize(optimizer->self, &request, &planning->draft, error);
    plan->is_cut_short |= wall_time() >= request.deadline;
    TRY(instance_explain(optimizer, status, error));
    return check_output(planning, plan, &request, error);
}

static uint32_t first_continuous(const struct planning *planning)
{
    uint32_t first = 0;
    while (first < planning->optimizer_count &&
           !instance_can(planning->optimizers[first], WEND_OPTIMIZES_CONTINUOUSLY))
        first++;
    return first < planning->optimizer_count ? first : 0;
}

void optimize_path(struct planning *planning, struct plan *plan)
{
    uint32_t first = plan->is_raw ? 0 : first_continuous(planning);
    plan->is_raw = false;
    for (uint32_t i = first; i < planning->optimizer_count; i++) {
        wend_error error = {""};
        wend_status status = run_optimizer(planning, planning->optimizers[i], plan, &error);
        if (status == WEND_OK) {
            wend_trajectory input = plan->path;
            plan->path = planning->draft;
            planning->draft = input;
        } else if (status != WEND_CANCELLED) {
            log_message(planning->logger, WEND_LOG_WARNING, "optimizer \"%s\" was passed over: %s",
                        instance_name(planning->optimizers[i]), error.text);
        }
    }
}

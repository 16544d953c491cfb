#include "host/plan/plan.h"

#include "host/plan/ends.h"
#include "host/plan/validate.h"

#include <stdlib.h>
#include <wend/kit/grid.h>
#include <wend/kit/path.h>

struct plan plan_new(void)
{
    return (struct plan){.path = wend_trajectory_new()};
}

void plan_free(struct plan *plan)
{
    wend_trajectory_free(&plan->path);
    free(plan->goals);
    *plan = plan_new();
}

bool plan_add_goal(struct plan *plan, wend_goal goal)
{
    if (!WEND_RESERVE(plan->goals, plan->goal_capacity, (size_t)plan->goal_count + 1))
        return false;
    plan->goals[plan->goal_count++] = goal;
    return true;
}

wend_status planning_prepare(struct planning *planning, const wend_world *world, wend_rect changed,
                             wend_error *error)
{
    struct instance *planner = planning->planner;
    planning->unprepared = wend_rect_intersection(wend_rect_union(planning->unprepared, changed),
                                                  wend_grid_rect(&world->grid));
    if (world->revision == planning->prepared_revision || !planner->plugin.planner.prepare)
        return WEND_OK;
    error->text[0] = '\0';
    instance_begin(planner, INFINITY, NULL);
    wend_status status =
        planner->plugin.planner.prepare(planner->self, world, planning->unprepared, error);
    TRY(instance_explain(planner, status, error));
    planning->prepared_revision = world->revision;
    planning->unprepared = (wend_rect){0};
    return WEND_OK;
}

void planning_forget(struct planning *planning)
{
    if (planning->planner->plugin.planner.forget)
        planning->planner->plugin.planner.forget(planning->planner->self);
}

static const char *missing_ability(const struct instance *planner, const struct plan *plan)
{
    if (plan->world->surface && !instance_can(planner, WEND_PLANS_ON_SURFACES))
        return "3D maps";
    if (plan->goal_count > 1 && !instance_can(planner, WEND_PLANS_VIA_POINTS))
        return "via-points";
    for (uint32_t i = 0; i < plan->goal_count; i++) {
        if (plan->goals[i].flags & WEND_GOAL_ANY_HEADING &&
            !instance_can(planner, WEND_PLANS_ANY_HEADING))
            return "a goal without a heading";
        if (plan->goals[i].speed != 0 && !instance_can(planner, WEND_PLANS_GOAL_SPEED))
            return "a speed at the goal";
    }
    return NULL;
}

struct answer {
    wend_plan_result result; /* first, so that the result leads back to the rest */
    struct planning *planning;
    struct plan *plan;
    double began;
};

static void note_improvement(wend_plan_result *result)
{
    struct answer *answer = (struct answer *)result;
    struct plan *plan = answer->plan;
    if (!wend_trajectory_copy(&answer->planning->best, result->path))
        answer->planning->best.count = 0;
    if (plan->improvement_count < MAX_IMPROVEMENTS)
        plan->improvement_count++;
    plan->improvements[plan->improvement_count - 1] =
        (struct improvement){wall_time() - answer->began, result->cost, result->bound};
}

/* Leaves the planner's path in `planning->answer`. */
static wend_status ask_planner(struct planning *planning, struct plan *plan,
                               const wend_plan_request *request, wend_error *error)
{
    struct instance *planner = planning->planner;
    struct answer answer = {
        {.size = sizeof answer.result, .path = &planning->answer, .improved = note_improvement},
        planning,
        plan,
        wall_time()};
    planning->answer.count = planning->answer.flags = planning->best.count = 0;
    error->text[0] = '\0';
    instance_begin(planner, request->deadline, plan->cancelled);
    wend_status status =
        planner->plugin.planner.plan(planner->self, request, &answer.result, error);
    plan->counters = planner->counters;
    plan->is_cut_short = answer.result.flags & WEND_RESULT_CUT_SHORT;
    plan->cost = answer.result.cost;
    plan->bound = answer.result.bound;

    if ((status == WEND_TIMEOUT || status == WEND_OUT_OF_MEMORY) && planning->best.count > 0) {
        plan->is_cut_short = status == WEND_TIMEOUT;
        plan->cost = plan->improvements[plan->improvement_count - 1].cost;
        plan->bound = plan->improvements[plan->improvement_count - 1].bound;
        return wend_trajectory_copy(&planning->answer, &planning->best) ? WEND_OK
                                                                        : wend_out_of_memory(error);
    }
    status = instance_explain(planner, status, error);
    if (status == WEND_OUT_OF_MEMORY && request->memory_limit)
        wend_error_append(error, "; planning.memory_limit is %d MiB",
                          planning->settings->memory_limit);
    return status;
}

static wend_status search(struct planning *planning, struct plan *plan, double deadline,
                          wend_error *error)
{
    wend_plan_request request = {
        .size = sizeof request,
        .world = plan->world,
        .start = plan->path.states[plan->first_clear].pose,
        .start_velocity = plan->first_clear == 0 ? plan->start_velocity : (wend_twist){0},
        .goal = plan->goals[plan->goal_count - 1],
        .via = plan->goals,
        .via_count = plan->goal_count - 1,
        .seed = plan->seed,
        .deadline = deadline,
        .memory_limit = (uint64_t)planning->settings->memory_limit << 20,
    };
    if (request.via_count == 0 && wend_is_at_goal(&request.goal, request.start))
        return WEND_OK;
    TRY(ask_planner(planning, plan, &request, error));

    const wend_trajectory *answer = &planning->answer;
    struct path_rules rules = {.robot = planning->robot,
                               .body = &planning->body,
                               .world = plan->world,
                               .start = request.start,
                               .goal = &request.goal,
                               .via = request.via,
                               .via_count = request.via_count,
                               .margin = plan->world->padding};
    if (validate_path(&rules, answer, error) != WEND_OK) {
        wend_error_prepend(error, "planner \"%s\" is at fault: ", instance_name(planning->planner));
        return WEND_INVALID;
    }
    /* A way out has no times, so the planner's hold only without one. */
    plan->path.flags = plan->first_clear == 0 ? answer->flags : 0;
    plan->path.states[plan->first_clear].velocity = answer->states[0].velocity;
    if (!wend_trajectory_append(&plan->path, answer->states + 1, answer->count - 1))
        return wend_out_of_memory(error);
    return WEND_OK;
}

wend_status plan_path(struct planning *planning, struct plan *plan, wend_error *error)
{
    double deadline = wall_time() + planning->settings->time_limit;
    plan->path.count = plan->first_clear = plan->improvement_count = plan->counters.count = 0;
    plan->goal_offset = plan->cost = plan->bound = 0;
    plan->is_cut_short = false;
    plan->is_raw = true;

    const char *missing = missing_ability(planning->planner, plan);
    if (missing)
        return wend_fail(error, WEND_UNSUPPORTED, "planner \"%s\" does not support %s",
                         instance_name(planning->planner), missing);
    wend_status status = clear_start(planning, plan, error);
    if (status == WEND_OK)
        status = clear_goals(planning, plan, error);
    if (status == WEND_OK)
        status = search(planning, plan, deadline, error);
    if (status != WEND_OK)
        plan->path.count = 0;
    return status;
}

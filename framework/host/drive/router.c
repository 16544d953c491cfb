#include "host/drive/router.h"

#include "host/record/dump.h"

#include <wend/kit/path.h>

/* A search that heeds its deadline still takes a moment to answer. */
static const double LEAST_GRACE_S = 1;

/* Puts the kept parts of the old route round the new stretch. */
static bool splice(struct order *order)
{
    struct plan *plan = &order->plan;
    if (order->head.count > 0) {
        uint32_t before = --order->head.count;
        if (!wend_trajectory_append(&order->head, plan->path.states, plan->path.count))
            return false;
        wend_trajectory planned = plan->path;
        plan->path = order->head;
        order->head = planned;
        plan->path.flags = 0;
        plan->first_clear =
            plan->first_clear ? before + plan->first_clear : order->head_first_clear;
        plan->start_velocity = order->head_velocity;
    }
    if (order->tail.count == 0)
        return true;
    plan->path.flags = 0;
    plan->path.states[plan->path.count - 1].pose = order->tail.states[0].pose;
    return wend_trajectory_append(&plan->path, order->tail.states + 1, order->tail.count - 1);
}

static wend_status plan_order(wend_stack *stack, struct order *order)
{
    struct dump dump = dump_begin(stack, &order->plan);
    wend_status status = plan_path(&stack->planning, &order->plan, &order->error);
    dump_finish(dump, status, &order->error);
    return status;
}

static wend_status plan_detour(wend_stack *stack, struct order *order)
{
    struct plan *plan = &order->plan;
    wend_goal *goals = plan->goals;
    uint32_t count = plan->goal_count;
    plan->goals = &order->rejoin;
    plan->goal_count = 1;
    wend_status status = plan_order(stack, order);
    plan->goals = goals;
    plan->goal_count = count;
    /* The tail cannot follow its start to somewhere else. */
    if (status == WEND_OK && plan->goal_offset > 0)
        return wend_fail(&order->error, WEND_GOAL_BLOCKED,
                         "the way back onto the route is blocked");
    return status;
}

static void run_planner(void *argument)
{
    struct job *job = argument;
    struct order *order = &job->order;
    order->plan.cancelled = &job->is_cancelled;
    order->status =
        planning_prepare(&job->stack->planning, order->plan.world, order->changed, &order->error);
    if (order->status == WEND_OK)
        order->status = order->purpose == DETOUR ? plan_detour(job->stack, order)
                                                 : plan_order(job->stack, order);
    if (order->status == WEND_OK && !splice(order))
        order->status = wend_out_of_memory(&order->error);
}

static void run_optimizers(void *argument)
{
    struct job *job = argument;
    job->order.plan.cancelled = &job->is_cancelled;
    optimize_path(&job->stack->planning, &job->order.plan);
}

static void init_job(struct job *job, wend_stack *stack)
{
    job->stack = stack;
    job->order.plan = plan_new();
    job->order.head = job->order.tail = wend_trajectory_new();
}

wend_status router_open(struct router *router, wend_stack *stack, bool in_lockstep,
                        wend_error *error)
{
    router->builder = &stack->builder;
    init_job(&router->planner_job, stack);
    init_job(&router->optimizer_job, stack);
    router->planner.run = run_planner;
    router->planner.job = &router->planner_job;
    router->planner.latency = stack->settings.navigator.plan_latency;
    router->optimizer.run = run_optimizers;
    router->optimizer.job = &router->optimizer_job;
    if (in_lockstep ||
        (worker_start_thread(&router->planner) && worker_start_thread(&router->optimizer)))
        return WEND_OK;
    return wend_fail(error, WEND_OUT_OF_MEMORY, "cannot start a thread");
}

static struct order *let_go_of_world(struct order *order)
{
    world_release(order->plan.world);
    order->plan.world = NULL;
    return order;
}

static void free_job(struct job *job)
{
    plan_free(&let_go_of_world(&job->order)->plan);
    wend_trajectory_free(&job->order.head);
    wend_trajectory_free(&job->order.tail);
}

void router_close(struct router *router)
{
    router_cancel(router);
    worker_stop(&router->planner);
    worker_stop(&router->optimizer);
    free_job(&router->planner_job);
    free_job(&router->optimizer_job);
}

struct order *router_new_order(struct router *router, enum purpose purpose)
{
    bool is_touch_up = purpose == TOUCH_UP;
    if (router->is_held || router->is_between ||
        (is_touch_up ? router->optimizer.is_busy : router->planner.is_busy))
        return NULL;
    struct order *order = is_touch_up ? &router->optimizer_job.order : &router->planner_job.order;
    order->purpose = purpose;
    order->status = WEND_OK;
    order->head.count = order->tail.count = order->plan.goal_count = 0;
    order->plan.is_cut_short = false;
    return order;
}

void router_place(struct router *router, struct order *order, double now)
{
    order->plan.world = world_hold(world_builder_newest(router->builder));
    if (order->purpose == TOUCH_UP) {
        atomic_store(&router->optimizer_job.is_cancelled, false);
        worker_submit(&router->optimizer, now);
        return;
    }
    order->changed = world_builder_take_changes(router->builder);
    router->plans++;
    atomic_store(&router->planner_job.is_cancelled, false);
    worker_submit(&router->planner, now);
}

static void hand_to_optimizers(struct router *router, double now)
{
    struct order spare = router->optimizer_job.order;
    router->optimizer_job.order = router->planner_job.order;
    router->planner_job.order = spare;
    router->is_between = false;
    atomic_store(&router->optimizer_job.is_cancelled, false);
    worker_submit(&router->optimizer, now);
}

static bool collect(struct router *router, struct worker *worker, double now)
{
    bool is_done = router->collect ? router->collect(router->collect_context, worker)
                                   : worker_collect(worker, now);
    if (is_done)
        record_job(router->recorder, worker == &router->planner);
    return is_done;
}

struct order *router_collect(struct router *router, double now)
{
    struct job *planned = &router->planner_job, *optimized = &router->optimizer_job;
    if (collect(router, &router->planner, now)) {
        router->was_cut_short |= planned->order.status == WEND_TIMEOUT;
        if (atomic_load(&planned->is_cancelled))
            let_go_of_world(&planned->order);
        else if (planned->order.status != WEND_OK)
            return let_go_of_world(&planned->order);
        else
            router->is_between = true;
    }
    if (router->is_between && !router->optimizer.is_busy)
        hand_to_optimizers(router, now);
    if (!collect(router, &router->optimizer, now))
        return NULL;
    router->was_cut_short |= optimized->order.plan.is_cut_short;
    let_go_of_world(&optimized->order);
    return atomic_load(&optimized->is_cancelled) ? NULL : &optimized->order;
}

bool router_is_planning(const struct router *router)
{
    const struct job *optimized = &router->optimizer_job;
    return router->is_between ||
           (router->planner.is_busy && !atomic_load(&router->planner_job.is_cancelled)) ||
           (router->optimizer.is_busy && optimized->order.purpose != TOUCH_UP &&
            !atomic_load(&optimized->is_cancelled));
}

static bool has_finished(const struct worker *worker)
{
    return !worker->is_busy || !worker->has_thread || atomic_load(&worker->is_done);
}

bool router_has_finished(const struct router *router)
{
    return has_finished(&router->planner) && has_finished(&router->optimizer);
}

wend_status router_check_pulse(const struct router *router, double now, wend_error *error)
{
    const wend_stack *stack = router->planner_job.stack;
    const struct planning_settings *limits = &stack->settings.planning;
    double grace = wend_max(stack->settings.navigator.outage_time, LEAST_GRACE_S);
    double planning = worker_time_taken(&router->planner, now);
    double optimizing = worker_time_taken(&router->optimizer, now);
    if (planning > limits->time_limit + grace)
        return wend_fail(error, WEND_TIMEOUT,
                         "planner \"%s\" hangs: it has not answered for %.1f s",
                         instance_name(stack->planning.planner), planning);
    if (optimizing > limits->optimize_time_limit * stack->planning.optimizer_count + grace)
        return wend_fail(error, WEND_TIMEOUT, "an optimizer hangs: it has not answered for %.1f s",
                         optimizing);
    return WEND_OK;
}

void router_cancel(struct router *router)
{
    atomic_store(&router->planner_job.is_cancelled, true);
    atomic_store(&router->optimizer_job.is_cancelled, true);
    router->planner.due = router->optimizer.due = -INFINITY;
    if (router->is_between)
        let_go_of_world(&router->planner_job.order);
    router->is_between = false;
}

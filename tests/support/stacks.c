#include "support/lifetime.h"
#include "support/support.h"

#include <pthread.h>
#include <wend/kit/collision.h>

static char logged[16384];
static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;

static void keep_warning(void *context, int32_t level, const char *text)
{
    (void)context;
    pthread_mutex_lock(&lock);
    if (level >= WEND_LOG_WARNING)
        snprintf(logged + strlen(logged), sizeof logged - strlen(logged), "%s\n", text);
    pthread_mutex_unlock(&lock);
}

wend_driver_report report_of(const struct instance *driver)
{
    wend_driver_report report = {.size = sizeof report};
    wend_error error;
    assert_ok(driver->plugin.driver.report(driver->self, &report, &error), error);
    return report;
}

const char *warnings(void)
{
    pthread_mutex_lock(&lock);
    const char *copy = format("%s", logged);
    pthread_mutex_unlock(&lock);
    return copy;
}

static void close_stack(void *stack)
{
    wend_stack_close(stack);
}

wend_status try_stack(const char *yaml, wend_stack **stack, wend_error *error)
{
    wend_stack_options options = {sizeof options, write_file("stack.yaml", yaml),
                                  .log = keep_warning};
    wend_status status = wend_stack_open(&options, stack, error);
    until_test_ends(*stack, close_stack);
    return status;
}

wend_stack *open_stack(const char *yaml, const char *map)
{
    wend_stack *stack = NULL;
    wend_error error;
    assert_ok(try_stack(yaml, &stack, &error), error);
    if (map)
        assert_ok(wend_stack_load_map(stack, strchr(map, ':') ? write_file("map.yaml", map) : map,
                                      &error),
                  error);
    return stack;
}

const wend_world *world_of(const wend_stack *stack)
{
    return world_builder_newest(&stack->builder);
}

wend_goal goal_at(const wend_stack *stack, wend_pose pose)
{
    bool any_heading = isnan(pose.yaw);
    pose.yaw = any_heading ? 0 : pose.yaw;
    return wend_stack_goal(stack, pose, any_heading ? WEND_GOAL_ANY_HEADING : 0);
}

static void free_trial(void *trial)
{
    trial_free(trial);
}

static struct trial *new_trial(void)
{
    struct trial trial = trial_new("test", "test", 0);
    return until_test_ends(wend_arena_copy(test_arena(), &trial, sizeof trial), free_trial);
}

struct trial *plan_query(wend_stack *stack, struct trial_query query)
{
    struct trial *trial = new_trial();
    trial_plan(trial, stack, &query);
    return trial;
}

struct trial *plan_to(wend_stack *stack, wend_pose start, wend_pose goal)
{
    return plan_query(stack, (struct trial_query){start, (wend_goal[]){goal_at(stack, goal)}, 1});
}

struct trial *drive_query(wend_stack *stack, struct trial_query query)
{
    struct trial *trial = new_trial();
    query.time_limit = query.time_limit > 0 ? query.time_limit : 240;
    trial_drive(trial, stack, &query);
    return trial;
}

struct trial *drive_to(wend_stack *stack, wend_pose start, wend_pose goal)
{
    return drive_query(stack, (struct trial_query){start, (wend_goal[]){goal_at(stack, goal)}, 1});
}

wend_pose end_of(const struct trial *trial)
{
    ck_assert_uint_gt(trial->rows.count, 0);
    return trial->rows.states[trial->rows.count - 1].pose;
}

double least_gap(const wend_stack *stack, const struct trial *trial)
{
    const wend_world *world = world_of(stack);
    const wend_body *body = &stack->planning.body;
    const wend_state *states = trial->rows.states;
    double least = 0.3;
    for (uint32_t i = 0; i < trial->rows.count; i++) {
        wend_pose from = wend_relative(world->grid.origin, states[i ? i - 1 : 0].pose);
        wend_pose to = wend_relative(world->grid.origin, states[i].pose);
        int parts = 1 + (int)(wend_travel(body, wend_glide_between(from, to)) / 0.01);
        for (int part = 1; part <= parts; part++)
            least =
                wend_min(least, wend_gap(world, body,
                                         wend_interpolate(from, to, (double)part / parts), least));
    }
    return least;
}

wend_pose random_free_pose(const wend_stack *stack, wend_random *random, double gap)
{
    const wend_world *world = world_of(stack);
    wend_point far = wend_grid_box(&world->grid).max;
    for (;;) {
        wend_pose pose = {.x = wend_random_uniform(random, 0, far.x)};
        pose.y = wend_random_uniform(random, 0, far.y);
        pose.yaw = wend_random_uniform(random, -WEND_PI, WEND_PI);
        if (wend_gap(world, &stack->planning.body, pose, 2 * gap) >= gap)
            return wend_compose(world->grid.origin, pose);
    }
}

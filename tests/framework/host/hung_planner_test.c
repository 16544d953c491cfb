/* The navigator on its threads, with a planner or optimizer that ignores every request to stop. */
#include "bench/statistics.h"
#include "support/support.h"

#include <semaphore.h>
#include <unistd.h>

enum { CYCLES_TIMED = 60 };

static struct {
    wend_planner planner;
    wend_optimizer optimizer;
    wend_driver driver;
    void (*destroy)(void *self);
} real;

static atomic_bool must_hang, is_hanging, is_destroyed;
static sem_t release;
static double cycle_starts[CYCLES_TIMED + 1];
static atomic_int cycles_while_hanging;
static atomic_bool is_commanded;
static const wend_host *planner_host;

static void hang_if_told(void)
{
    if (!atomic_exchange(&must_hang, false))
        return;
    atomic_store(&is_hanging, true);
    sem_wait(&release);
    planner_host->log(planner_host, WEND_LOG_WARNING, "awake again");
    atomic_store(&is_hanging, false);
}

static wend_status plan(void *self, const wend_plan_request *request, wend_plan_result *result,
                        wend_error *error)
{
    hang_if_told();
    return real.planner.plan(self, request, result, error);
}

static wend_status optimize(void *self, const wend_optimize_request *request,
                            wend_trajectory *output, wend_error *error)
{
    hang_if_told();
    return real.optimizer.optimize(self, request, output, error);
}

static void destroy(void *self)
{
    real.destroy(self);
    atomic_store(&is_destroyed, true);
}

static wend_status report(void *self, wend_driver_report *report, wend_error *error)
{
    int cycle = atomic_load(&cycles_while_hanging);
    if (atomic_load(&is_hanging) && cycle <= CYCLES_TIMED) {
        cycle_starts[cycle] = wall_time();
        atomic_store(&cycles_while_hanging, cycle + 1);
    }
    return real.driver.report(self, report, error);
}

static wend_status command(void *self, const wend_command *command, wend_error *error)
{
    atomic_store(&is_commanded, command->twist.speed != 0);
    return real.driver.command(self, command, error);
}

static void stop(void *self)
{
    atomic_store(&is_commanded, false);
    real.driver.stop(self);
}

static void interpose(wend_stack *stack, bool on_optimizer)
{
    struct plugin *planner = &stack->planning.planner->plugin;
    wend_optimizer *optimizer = &stack->planning.optimizers[0]->plugin.optimizer;
    wend_driver *driver = &stack->components[WEND_KIND_DRIVER].items->plugin.driver;
    real.planner = planner->planner;
    real.optimizer = *optimizer;
    real.driver = *driver;
    real.destroy = planner->descriptor.destroy;
    planner->descriptor.destroy = destroy;
    planner_host = &stack->planning.planner->host;
    if (on_optimizer)
        optimizer->optimize = optimize;
    else
        planner->planner.plan = plan;
    driver->report = report;
    driver->command = command;
    driver->stop = stop;
    sem_init(&release, 0, 0);
}

static const wend_navigator_options OPTIONS = {sizeof OPTIONS, WEND_NAVIGATOR_HAS_START, {5, 6}};

static wend_navigator *open_on(wend_stack *stack, bool on_optimizer)
{
    wend_navigator *navigator = NULL;
    wend_error error;
    interpose(stack, on_optimizer);
    assert_ok(wend_navigator_open(stack, &OPTIONS, &navigator, &error), error);
    return navigator;
}

static void send_to(wend_stack *stack, double x)
{
    wend_goal goal = goal_at(stack, POSE(x, 6, 0));
    wend_error error;
    assert_ok(wend_navigator_send(stack->navigator, &goal, 1, &error), error);
}

static wend_feedback look(wend_navigator *navigator)
{
    usleep(2000);
    wend_feedback feedback = {sizeof feedback};
    wend_navigator_feedback(navigator, &feedback);
    return feedback;
}

static wend_feedback ending(wend_navigator *navigator)
{
    wend_feedback feedback;
    do
        feedback = look(navigator);
    while (feedback.phase != WEND_ARRIVED && feedback.phase != WEND_FAILED);
    return feedback;
}

static void wait_until(const atomic_bool *flag, bool value)
{
    while (atomic_load(flag) != value)
        usleep(2000);
}

/* The plan by new settings hangs, with the robot on its way along the first. */
static void hang_under_way(wend_stack *stack, double x)
{
    send_to(stack, x);
    wait_until(&is_commanded, true);
    atomic_store(&must_hang, true);
    wend_error error;
    assert_ok(
        wend_navigator_configure(stack->navigator, (const char *[]){"optimizers=[]"}, 1, &error),
        error);
    wait_until(&is_hanging, true);
}

START_TEST(control_keeps_its_rate_and_the_robot_its_route)
{
    wend_stack *stack = open_stack("extends: ackermann\nguard: {control_timeout: 100}", OPEN_FLOOR);
    wend_navigator *navigator = open_on(stack, false);
    hang_under_way(stack, 7);
    wend_feedback feedback = ending(navigator);
    assert_ok(feedback.status, feedback.reason);
    while (atomic_load(&cycles_while_hanging) <= CYCLES_TIMED)
        usleep(2000);
    sem_post(&release);

    double periods[CYCLES_TIMED];
    for (int i = 0; i < CYCLES_TIMED; i++)
        periods[i] = cycle_starts[i + 1] - cycle_starts[i];
    double median = quantile(periods, CYCLES_TIMED, 0.5);
    printf("with a hung planner: %.2f cycles a second, median period %.2f ms\n",
           CYCLES_TIMED / (cycle_starts[CYCLES_TIMED] - cycle_starts[0]), 1000 * median);
    fflush(stdout);
    assert_near(median, 0.05, 0.025);
}
END_TEST

START_TEST(goals_fail_by_name_while_it_hangs_and_are_reached_once_it_is_back)
{
    wend_stack *stack = open_stack("extends: ackermann\nnavigator: {outage_time: 0}\n"
                                   "planning: {time_limit: 1, optimize_time_limit: 1}",
                                   OPEN_FLOOR);
    wend_navigator *navigator = open_on(stack, _i);
    atomic_store(&must_hang, true);
    send_to(stack, 15);
    wait_until(&is_hanging, true);
    wend_navigator_cancel(navigator);
    ck_assert_int_eq(look(navigator).status, WEND_CANCELLED);

    for (int i = 0; i < 2; i++) {
        send_to(stack, 5.3);
        wend_feedback failure = ending(navigator);
        assert_status(failure.status, WEND_TIMEOUT, failure.reason);
        assert_contains(failure.reason.text,
                        _i ? "an optimizer hangs" : "planner \"hybrid_astar\" hangs");
        ck_assert_double_eq(failure.pose.x, 5);
    }

    sem_post(&release);
    wend_feedback feedback;
    do {
        send_to(stack, 5.3);
        feedback = ending(navigator);
    } while (feedback.status == WEND_TIMEOUT);
    assert_ok(feedback.status, feedback.reason);
    assert_near(feedback.pose.x, 5.3, 0.1);
}
END_TEST

static void count_message(void *context, int32_t level, const char *text)
{
    (void)text;
    if (level >= WEND_LOG_WARNING)
        atomic_fetch_add((atomic_int *)context, 1);
}

START_TEST(closing_stops_the_robot_and_leaves_the_plan_behind)
{
    static atomic_int messages;
    wend_stack_options options = {sizeof options, "ackermann", .log = count_message,
                                  .log_context = &messages};
    wend_stack *stack = NULL;
    wend_error error;
    assert_ok(wend_stack_open(&options, &stack, &error), error);
    assert_ok(wend_stack_load_map(stack, write_file("map.yaml", OPEN_FLOOR), &error), error);
    wend_navigator *navigator = open_on(stack, false);
    hang_under_way(stack, 19);

    wend_navigator_close(navigator);
    ck_assert(!atomic_load(&is_commanded) && atomic_load(&is_hanging));
    assert_status(wend_navigator_open(stack, &OPTIONS, &navigator, &error), WEND_TIMEOUT, error);
    wend_stack_close(stack);
    ck_assert(!atomic_load(&is_destroyed) && atomic_load(&messages) == 1);

    sem_post(&release);
    wait_until(&is_destroyed, true);
    ck_assert_int_eq(atomic_load(&messages), 1);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, control_keeps_its_rate_and_the_robot_its_route);
    tcase_add_loop_test(tests, goals_fail_by_name_while_it_hangs_and_are_reached_once_it_is_back, 0,
                        2);
    tcase_add_test(tests, closing_stops_the_robot_and_leaves_the_plan_behind);
}

/* Several drivers in one stack, and a driver's console. A test that loops has its drivers in this
 * process, and then isolated. */
#include "host/drive/navigator.h"
#include "support/frail.h"

#include <signal.h>

#define ISOLATE (_i ? "true" : "false")

static uint8_t cost_at(wend_navigator *navigator, wend_point point)
{
    const wend_world *world = navigator_hold_world(navigator);
    double size = world->grid.resolution;
    uint8_t cost = world->cost[(int)(point.y / size) * world->grid.width + (int)(point.x / size)];
    world_release(world);
    return cost;
}

START_TEST(motion_comes_from_one_driver_and_sensors_from_another_with_its_own_clock)
{
    wend_stack *stack = open_stack(
        format("extends: differential\nlayers: [static, obstacles]\n" PATIENT_GUARD "driver:\n"
               "- {plugin: frail, name: wheels, isolate: %s}\n"
               "- {plugin: frail, name: eye, epoch: 1e6, wall_at: 4.02, isolate: %s}",
               ISOLATE, ISOLATE),
        OPEN_FLOOR);
    wend_navigator *navigator = open_navigator(stack, 0, POSE(3, 6.02, 0));
    while (cost_at(navigator, (wend_point){7.02, 6.02}) != WEND_COST_LETHAL)
        go_on(navigator);
    send_to(navigator, stack, POSE(3.4, 6.02, 0));
    assert_arrives(navigator, POSE(3.4, 6.02, 0));
    ck_assert_uint_eq(go_on(navigator).frames_dropped, 0);
    assert_contains(log_of("wheels"), "moving");
    ck_assert_ptr_null(strstr(log_of("eye"), "moving"));
}
END_TEST

START_TEST(odometry_may_come_from_a_later_driver)
{
    wend_stack *stack =
        open_stack(BLIND_STACK "driver:\n"
                               "- {plugin: frail, name: wheels, has_odometry: false}\n"
                               "- {plugin: frail, name: eye, epoch: -500}",
                   OPEN_FLOOR);
    wend_navigator *navigator = open_navigator(stack, 0, POSE(3, 6, 0));
    wend_feedback feedback;
    go_on_until(navigator, feedback, feedback.time > 0.1);
    assert_ok(feedback.vehicle_status, feedback.vehicle_reason);
}
END_TEST

START_TEST(the_vehicle_stops_when_the_driver_of_its_sensors_fails)
{
    wend_stack *stack = open_stack(
        BLIND_STACK "driver: [{plugin: frail, name: wheels}, {plugin: frail, name: eye}]",
        OPEN_FLOOR);
    wend_navigator *navigator = open_navigator(stack, 0, POSE(3, 6, 0));
    send_to(navigator, stack, POSE(15, 6, 0));
    await_line("wheels", "moving");
    kill(process_of("eye"), SIGKILL);
    ck_assert_int_eq(see_through(navigator).status, WEND_DEVICE_FAULT);
    await_line("wheels", "moving\nstop\n");
}
END_TEST

static const struct {
    const char *driver, *message;
} REFUSALS[] = {
    {"[{plugin: carmen_log, file: a.log}, frail]", "\"carmen_log\" cannot move a vehicle"},
    {"[frail, sim]", "\"sim\" simulates a vehicle of its own, so it must be first"},
    {"[frail, frail, frail, frail, frail, frail, frail, frail, frail]", "at most 8 drivers"},
    {"{plugin: frail, isolated: true}", "did you mean \"isolate\""},
    {"{plugin: frail, isolate: perhaps}", "\"isolate\""},
};

START_TEST(a_list_that_cannot_work_is_refused)
{
    wend_stack *stack = NULL;
    wend_error error;
    assert_status(
        try_stack(format("extends: differential\ndriver: %s", REFUSALS[_i].driver), &stack, &error),
        WEND_BAD_CONFIG, error);
    assert_contains(error.text, REFUSALS[_i].message);
    assert_contains(error.text, ".yaml:");
}
END_TEST

static void order(const char *text)
{
    ck_assert_int_eq(rename(write_file("draft", text), "console.order"), 0);
}

START_TEST(a_console_gives_orders_and_is_shown_the_outcome_in_the_map_frame)
{
    wend_stack *stack =
        open_stack(format(BLIND_STACK "record: {drives: true, folder: out}\n"
                                      "driver: {plugin: frail, name: console, isolate: %s}",
                          ISOLATE),
                   "bounds: [100, 50, 110, 56]\ncircles: [[109.9, 55.9, 0.5]]");
    wend_navigator_options options = {.size = sizeof options};
    wend_navigator *navigator = NULL;
    wend_error error;
    assert_ok(wend_navigator_open(stack, &options, &navigator, &error), error);
    await_line("console", "costs at 100.0,50.0, the last 254");

    order("2 103 53 0");
    await_line("console", "frame 103.0,53.0");
    order("1 nan 53 0");
    await_warning("order was refused");
    order("1 103.4 53 0");
    await_line("console", "route from 103.0,53.0");
    assert_arrives(navigator, POSE(103.4, 53, 0));
    await_line("console", "no route");

    wend_navigator_close(navigator);
    struct run run = run_wend("replay out/*.wend");
    ck_assert_msg(strstr(run.out, "was reproduced exactly"), "%s%s", run.out, run.err);
}
END_TEST

START_TEST(a_console_is_shown_no_frame_while_the_localizer_is_lost)
{
    wend_stack *stack = open_stack(BLIND_STACK "localizer: {plugin: mcl, search_particles: 4000}\n"
                                               "driver: {plugin: frail, name: console}",
                                   OPEN_FLOOR);
    wend_navigator_options options = {.size = sizeof options};
    wend_navigator *navigator = NULL;
    wend_feedback feedback;
    wend_error error;
    assert_ok(wend_navigator_open(stack, &options, &navigator, &error), error);
    go_on_until(navigator, feedback, feedback.vehicle_status == WEND_LOST);
    wend_navigator_emergency_stop(navigator, true);
    await_line("console", "engage");
    for (double until = go_on(navigator).time + 0.3; go_on(navigator).time < until;)
        continue;
    wend_navigator_emergency_stop(navigator, false);
    await_line("console", "costs at");
    ck_assert_ptr_null(strstr(log_of("console"), "frame"));

    order("2 3 6 0");
    await_line("console", "frame 3.0,6.0");
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(
        tests, motion_comes_from_one_driver_and_sensors_from_another_with_its_own_clock, 0, 2);
    tcase_add_test(tests, odometry_may_come_from_a_later_driver);
    tcase_add_test(tests, the_vehicle_stops_when_the_driver_of_its_sensors_fails);
    tcase_add_loop_test(tests, a_list_that_cannot_work_is_refused, 0, WEND_COUNT(REFUSALS));
    tcase_add_loop_test(tests, a_console_gives_orders_and_is_shown_the_outcome_in_the_map_frame, 0,
                        2);
    tcase_add_test(tests, a_console_is_shown_no_frame_while_the_localizer_is_lost);
}

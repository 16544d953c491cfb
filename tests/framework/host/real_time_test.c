/* The navigator on its threads. Nothing here depends on how fast the machine is. */
#include "support/missions.h"

static wend_navigator *set_off(const char *more, wend_pose goal)
{
    wend_stack *stack = open_stack(format("extends: ackermann\n%s", more), OPEN_FLOOR);
    wend_navigator *navigator = open_navigator(stack, 0, POSE(5, 6, 0));
    send_to(navigator, stack, goal);
    return navigator;
}

START_TEST(it_drives_to_a_goal)
{
    assert_arrives(set_off("", POSE(6, 6.1, 0)), POSE(6, 6.1, 0));
}
END_TEST

START_TEST(control_goes_on_during_a_long_plan_and_no_command_follows_a_cancel)
{
    wend_navigator *navigator = set_off(
        "planner: {plugin: rogue, fault: anytime}\nplanning: {time_limit: 1000}", POSE(15, 6, 0));
    while (go_on(navigator).time < 0.3)
        continue;
    ck_assert_int_eq(go_on(navigator).phase, WEND_PLANNING);
    wend_navigator_cancel(navigator);
    for (double until = go_on(navigator).time + 0.5; go_on(navigator).time < until;) {
        wend_feedback feedback = go_on(navigator);
        ck_assert(feedback.status == WEND_CANCELLED && feedback.command.speed == 0 &&
                  feedback.pose.x == 5);
    }
}
END_TEST

START_TEST(a_command_that_comes_too_late_is_dropped)
{
    wend_navigator *navigator = set_off(
        "controller: {plugin: rogue, fault: slow}\nguard: {control_timeout: 0.05}", POSE(15, 6, 0));
    wend_feedback feedback;
    go_on_until(navigator, feedback, feedback.status != WEND_OK || feedback.pose.x != 5);
    ck_assert(feedback.status == WEND_STALE_DATA && feedback.pose.x == 5);
}
END_TEST

static void *meddle(void *argument)
{
    wend_navigator *navigator = argument;
    wend_error error;
    for (uint32_t i = 0; i < 200; i++) {
        wend_goal goal = {POSE(8, 5 + i % 3, 0), 0.1, 0.2};
        if (i % 25 == 0)
            wend_navigator_send(navigator, &goal, 1, &error);
        if (i % 30 == 10)
            wend_navigator_clear_sensed(navigator);
        if (i % 40 == 20)
            wend_navigator_pause(navigator, i % 80 == 20);
        if (i % 150 == 30)
            wend_navigator_cancel(navigator);
        if (i % 150 == 40 || i % 150 == 41)
            wend_navigator_emergency_stop(navigator, i % 150 == 40);
        if (i % 200 == 45)
            wend_navigator_switch_map(navigator, "map.yaml", NULL, &error);
        go_on(navigator);
        usleep(10000);
    }
    return NULL;
}

/* Mostly for ThreadSanitizer. */
START_TEST(it_may_be_called_from_many_threads_at_once)
{
    wend_navigator *navigator =
        set_off("layers: [static, obstacles, moving_obstacles, inflation]\nlocalizer: mcl\n"
                "optimizers: [elastic_band, speed_profile]\nrecord: {drives: true}\n"
                "driver: {lidar: {beams: 90}}\nworld: {resolution: 0.1}",
                POSE(15, 6, 0));
    pthread_t threads[3];
    wend_error error;
    for (size_t i = 0; i < WEND_COUNT(threads); i++)
        ck_assert_int_eq(pthread_create(&threads[i], NULL, meddle, navigator), 0);
    for (int i = 0; i < 5; i++) {
        usleep(200000);
        assert_ok(wend_navigator_save_map(navigator, "saved.yaml", &error), error);
    }
    for (size_t i = 0; i < WEND_COUNT(threads); i++)
        pthread_join(threads[i], NULL);

    wend_navigator_emergency_stop(navigator, false);
    wend_navigator_cancel(navigator);
    wend_feedback feedback = go_on(navigator);
    ck_assert(feedback.plans > 0 && feedback.command.speed == 0);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, it_drives_to_a_goal);
    tcase_add_test(tests, control_goes_on_during_a_long_plan_and_no_command_follows_a_cancel);
    tcase_add_test(tests, it_may_be_called_from_many_threads_at_once);
    tcase_add_test(tests, a_command_that_comes_too_late_is_dropped);
}

/* Changing a navigator while it drives: its components, and its place. */
#include "host/drive/navigator.h"
#include "support/missions.h"

#include <malloc.h>

#define START POSE(3, 6, 0)
#define GOAL POSE(9, 6, 0)

static wend_navigator *get_under_way(const char *more, uint32_t flags)
{
    wend_stack *stack = open_stack(format("extends: differential\n%s", more), OPEN_FLOOR);
    wend_navigator *navigator = open_navigator(stack, flags, START);
    wend_feedback feedback;
    send_to(navigator, stack, GOAL);
    go_on_until(navigator, feedback, feedback.velocity.speed > 0.3);
    return navigator;
}

static void configure(wend_navigator *navigator, const char *setting)
{
    wend_error error;
    assert_ok(wend_navigator_configure(navigator, &setting, 1, &error), error);
}

static const char *const CHANGES[] = {"planner=grid_astar", "controller=dwa",
                                      "optimizers=[elastic_band, speed_profile]", "optimizers=[]"};

START_TEST(the_robot_keeps_moving_through_a_swap)
{
    wend_navigator *navigator = get_under_way("", WEND_NAVIGATOR_LOCKSTEP);
    configure(navigator, CHANGES[_i]);
    for (int cycle = 0; cycle < 20; cycle++)
        ck_assert_double_gt(go_on(navigator).velocity.speed, 0.2);
    ck_assert_uint_eq(go_on(navigator).plans, strstr(CHANGES[_i], "controller") ? 1 : 2);
    assert_arrives(navigator, GOAL);
}
END_TEST

START_TEST(the_new_planner_gets_its_turn_though_another_change_follows_at_once)
{
    wend_navigator *navigator = get_under_way("", WEND_NAVIGATOR_LOCKSTEP);
    configure(navigator, "planner=grid_astar");
    ck_assert_uint_eq(go_on(navigator).plans, 2);
    configure(navigator, "controller=dwa");
    ck_assert_uint_eq(go_on(navigator).plans, 3);
}
END_TEST

START_TEST(a_new_setting_takes_effect_and_the_others_stay)
{
    wend_navigator *navigator = get_under_way("", WEND_NAVIGATOR_LOCKSTEP);
    const struct instance *planner = navigator->stack->planning.planner;
    configure(navigator, "controller=rogue");
    configure(navigator, "controller.fault=mute");
    assert_contains(go_on(navigator).reason.text, "the rogue will not");
    ck_assert_ptr_eq(navigator->stack->planning.planner, planner);
    configure(navigator, "controller=pure_pursuit");
    assert_arrives(navigator, GOAL);
}
END_TEST

static const struct {
    const char *setting, *message;
} BAD_CHANGES[] = {
    {"planner=hybrid_star", "did you mean \"hybrid_astar\""},
    {"planner=./absent.so", "absent.so"},
    {"planner.no_such_key=1", "unknown key \"no_such_key\""},
    {"planner=", "needs a \"planner\""},
    {"planner={plugin: ara_star, primitives: absent.mprim}", "absent.mprim"},
    {"optimizers=[pure_pursuit]", "of kind controller"},
    {"robot.max_speed=9", "only planner, optimizers and controller"},
    {"planner", "KEY=VALUE"},
};

START_TEST(if_one_change_fails_none_is_made)
{
    wend_navigator *navigator = get_under_way("", WEND_NAVIGATOR_LOCKSTEP);
    const char *settings[] = {"controller={plugin: rogue, fault: mute}", BAD_CHANGES[_i].setting};
    wend_error error;
    ck_assert_int_ne(wend_navigator_configure(navigator, settings, 2, &error), WEND_OK);
    assert_contains(error.text, BAD_CHANGES[_i].message);
    assert_arrives(navigator, GOAL);
}
END_TEST

START_TEST(the_route_stays_if_the_new_planner_finds_none)
{
    wend_navigator *navigator = get_under_way("", WEND_NAVIGATOR_LOCKSTEP);
    configure(navigator, "planner={plugin: rogue, fault: mute}");
    assert_arrives(navigator, GOAL);
    ck_assert_uint_eq(go_on(navigator).recoveries, 0);
}
END_TEST

START_TEST(a_plan_under_way_gives_way_to_the_new_planner)
{
    wend_stack *stack = open_stack("extends: differential\nplanner: {plugin: rogue, fault: wait}\n"
                                   "planning: {time_limit: 1000}",
                                   OPEN_FLOOR);
    wend_navigator *navigator = open_navigator(stack, 0, START);
    wend_feedback feedback;
    send_to(navigator, stack, POSE(3.5, 6, 0));
    go_on_until(navigator, feedback, feedback.plans == 1);
    configure(navigator, "planner=grid_astar");
    assert_arrives(navigator, POSE(3.5, 6, 0));
}
END_TEST

START_TEST(changes_leave_no_memory_behind)
{
    wend_navigator *navigator = get_under_way("", WEND_NAVIGATOR_LOCKSTEP);
    size_t before = 0;
    for (int i = 0; i < 110; i++) {
        before = i == 10 ? mallinfo2().uordblks : before;
        configure(navigator, i % 2 ? "controller=pure_pursuit" : "optimizers=[speed_profile]");
    }
    ck_assert_uint_lt(mallinfo2().uordblks, before + 100000);
    assert_arrives(navigator, GOAL);
}
END_TEST

START_TEST(placing_ends_the_mission_and_moves_a_simulator)
{
    wend_navigator *navigator = get_under_way("", WEND_NAVIGATOR_LOCKSTEP);
    wend_error error;
    assert_ok(wend_navigator_place(navigator, &POSE(12, 3, 2), &error), error);
    wend_feedback feedback = go_on(navigator);
    ck_assert(feedback.status == WEND_CANCELLED && feedback.velocity.speed == 0);
    assert_near(wend_pose_distance(feedback.pose, POSE(12, 3, 2)), 0, 1e-9);
    send_to(navigator, navigator->stack, GOAL);
    assert_arrives(navigator, GOAL);
}
END_TEST

START_TEST(a_drive_with_changes_is_reproduced)
{
    wend_navigator *navigator =
        get_under_way("record: {drives: true, folder: out}", _i ? WEND_NAVIGATOR_LOCKSTEP : 0);
    wend_feedback feedback;
    wend_error error;
    for (size_t i = 0; i < WEND_COUNT(CHANGES); i++) {
        configure(navigator, CHANGES[i]);
        double until = go_on(navigator).time + 0.08 * (double)i;
        go_on_until(navigator, feedback, feedback.time > until);
    }
    assert_ok(wend_navigator_place(navigator, &POSE(8.7, 6, 0), &error), error);
    send_to(navigator, navigator->stack, GOAL);
    go_on_until(navigator, feedback, feedback.velocity.speed > 0.05);
    wend_navigator_close(navigator);
    struct run run = run_wend("replay out/*.wend");
    ck_assert_msg(strstr(run.out, "was reproduced exactly"), "%s%s", run.out, run.err);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, the_robot_keeps_moving_through_a_swap, 0, WEND_COUNT(CHANGES));
    tcase_add_test(tests, the_new_planner_gets_its_turn_though_another_change_follows_at_once);
    tcase_add_test(tests, a_new_setting_takes_effect_and_the_others_stay);
    tcase_add_loop_test(tests, if_one_change_fails_none_is_made, 0, WEND_COUNT(BAD_CHANGES));
    tcase_add_test(tests, the_route_stays_if_the_new_planner_finds_none);
    tcase_add_test(tests, a_plan_under_way_gives_way_to_the_new_planner);
    tcase_add_test(tests, changes_leave_no_memory_behind);
    tcase_add_test(tests, placing_ends_the_mission_and_moves_a_simulator);
    tcase_add_loop_test(tests, a_drive_with_changes_is_reproduced, 0, 2);
}

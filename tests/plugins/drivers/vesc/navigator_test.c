/* The emulated car under the navigator, in real time, and under `wend check`. */
#include "emulator.h"
#include "framework/check/checking.h"
#include "support/missions.h"

#define STACK \
    "robot: " SMALL_CAR "\nplanner: {plugin: hybrid_astar, turning_radius_scale: 1.2}\n" \
    "optimizers: [speed_profile]\ncontroller: pure_pursuit\ndriver: {" VESC_KEYS "}\n" \
    "planning: {time_limit: 100}\nnavigator: {outage_time: 100}\n"

#define FLOOR "bounds: [-3, -3, 7, 5]\n"

START_TEST(it_drives_round_a_post_over_a_bad_line)
{
    struct emulator *emulator = start_emulator();
    emulator->quirks.splits_frames = emulator->quirks.garbles = true;
    wend_stack *stack = open_stack(STACK, FLOOR "circles: [[1.5, 0, 0.15]]");
    wend_navigator *navigator = open_navigator(stack, 0, POSE(0, 0, 0));
    send_to(navigator, stack, POSE(3, 0.5, NAN));
    assert_arrives(navigator, POSE(3, 0.5, 0));
    wend_navigator_close(navigator);
    struct emulated_car car = look_at_car(emulator);
    ck_assert_double_le(wend_pose_distance(car.pose, POSE(3, 0.5, 0)), 0.3);
    ck_assert_uint_eq(car.bad_requests, 0);
}
END_TEST

START_TEST(unplugging_ends_the_mission_and_a_new_one_can_follow)
{
    struct emulator *emulator = start_emulator();
    wend_stack *stack = open_stack(STACK, FLOOR);
    wend_navigator *navigator = open_navigator(stack, 0, POSE(0, 0, 0));
    send_to(navigator, stack, POSE(2, 0, 0));
    wait_until(look_at_car(emulator).speed > 0.1);
    emulator->quirks.is_unplugged = true;
    wend_feedback feedback = see_through(navigator);
    assert_status(feedback.status, WEND_DEVICE_FAULT, feedback.reason);
    assert_contains(feedback.reason.text, "unplugged");

    emulator->quirks.is_unplugged = false;
    go_on_until(navigator, feedback, feedback.vehicle_status == WEND_OK);
    wait_until(look_at_car(emulator).speed == 0);
    wend_pose goal = POSE(look_at_car(emulator).pose.x + 0.6, 0, 0);
    send_to(navigator, stack, goal);
    assert_arrives(navigator, goal);
    wend_navigator_close(navigator);
    ck_assert_double_le(wend_pose_distance(look_at_car(emulator).pose, goal), 0.3);
}
END_TEST

START_TEST(it_passes_the_conformance_suite_and_moves_only_when_that_is_told_to)
{
    struct emulator *emulator = start_emulator();
    const char *check = format("check '%s/vesc.so' --robot %s --set port=port --set timeout=20 "
                               "--set erpm_per_speed=4600 --set servo_per_angle=-1.2",
                               shipped_plugin_folder(), write_file("car.yaml", SMALL_CAR));
    struct run run = run_wend("%s", check);
    assert_outcomes(run, "pppppnsss");
    ck_assert(look_at_car(emulator).answers == 0 && look_at_car(emulator).brake_current == 0);
    run = run_wend("%s --move-hardware", check);
    assert_outcomes(run, "pppppnppp");
    ck_assert_double_gt(look_at_car(emulator).pose.x, 0);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, it_drives_round_a_post_over_a_bad_line);
    tcase_add_test(tests, unplugging_ends_the_mission_and_a_new_one_can_follow);
    tcase_add_test(tests, it_passes_the_conformance_suite_and_moves_only_when_that_is_told_to);
}

#include "support/support.h"

static const wend_pose START = {5, 6, 0}, GOAL = {17, 6, 0};

/* A wall that shuts the goal off for a time makes each plan fail, which calls for a recovery. */
static struct trial *drive_walled_in(const char *robot, const char *recoveries, double until,
                                     wend_pose start)
{
    wend_stack *stack = open_stack(
        format("robot: %s\nplanner: hybrid_astar\ncontroller: pure_pursuit\ndriver: sim\n"
               "layers: [static, {plugin: blocks, blocks: [{min: [10, 0], max: [10.2, 12], until: "
               "%g}]}]\n"
               "recoveries: [%s]\nnavigator: {max_attempts: 1}",
               robot, until, recoveries),
        OPEN_FLOOR);
    return drive_to(stack, start, GOAL);
}

START_TEST(waiting_outlasts_what_is_in_the_way)
{
    ck_assert_int_eq(drive_walled_in(CAR, "", 4, START)->status, WEND_NO_PATH);
    struct trial *trial = drive_walled_in(CAR, "wait", 4, START);
    assert_ok(trial->status, trial->error);
    ck_assert(trial->feedback.recoveries == 1 && trial->rows.states[100].pose.x == START.x);
}
END_TEST

START_TEST(they_run_in_order_and_then_it_gives_up_and_says_why)
{
    struct trial *trial = drive_walled_in(DIFFERENTIAL,
                                          "commit_obstacles, clear_sensed, back_up, {plugin: spin, "
                                          "angle: 90deg}, {plugin: wait, duration: 1}",
                                          1e3, START);
    assert_status(trial->status, WEND_NO_PATH, trial->error);
    assert_contains(trial->error.text, "gave up after 5 attempts: the goal is unreachable");
    ck_assert_uint_eq(trial->feedback.recoveries, 5);
    /* Had it spun first, it would have backed along y. */
    assert_near(end_of(trial).x, START.x - 0.4, 0.02);
    assert_near(end_of(trial).y, START.y, 1e-3);
    assert_near(end_of(trial).yaw, WEND_PI / 2, 0.05);
}
END_TEST

START_TEST(they_go_only_as_far_as_there_is_room)
{
    assert_near(end_of(drive_walled_in(CAR, "back_up", 1e3, POSE(0.4, 6, 0))).x, 0.23, 0.015);
    /* Beside the wall, with its nose turned towards it, the robot has more room to the left. */
    double yaw = end_of(drive_walled_in(DIFFERENTIAL, "spin", 1e3, POSE(5, 0.42, -0.3))).yaw;
    ck_assert(yaw > 0.5 && yaw < WEND_PI);
    const char *forward_only = "{drive: differential, radius: 0.3, reverse: false}";
    ck_assert_double_eq(trial_length(drive_walled_in(forward_only, "back_up", 1e3, START)), 0);
}
END_TEST

START_TEST(a_car_cannot_be_given_a_spin)
{
    struct trial *trial = drive_walled_in(CAR, "spin", 0, START);
    assert_status(trial->status, WEND_UNSUPPORTED, trial->error);
    assert_contains(trial->error.text, "recovery \"spin\" does not support ackermann robots");
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, waiting_outlasts_what_is_in_the_way);
    tcase_add_test(tests, they_run_in_order_and_then_it_gives_up_and_says_why);
    tcase_add_test(tests, they_go_only_as_far_as_there_is_room);
    tcase_add_test(tests, a_car_cannot_be_given_a_spin);
}

#include "host/drive/guard.h"
#include "support/support.h"

#include <wend/kit/collision.h>

static wend_status check(const wend_stack *stack, wend_pose pose, wend_twist last,
                         wend_twist *command)
{
    struct guard guard = {&stack->settings.guard, &stack->robot, &stack->planning.body, 0.05};
    wend_error error;
    wend_command sent;
    wend_status status = guard_check(
        &guard, world_of(stack), (struct guarded_state){pose, last, last}, *command, &sent, &error);
    *command = sent.twist;
    return status;
}

START_TEST(commands_are_held_to_the_robots_limits)
{
    wend_stack *stack = open_stack("robot: " CAR, OPEN_FLOOR);
    wend_twist command = {9, 9, 0};
    ck_assert_int_eq(check(stack, POSE(5, 6, 0), (wend_twist){0}, &command), WEND_OK);
    ck_assert(fabs(command.speed - 0.05) < 1e-12 && command.lateral_speed == 0);
    command = (wend_twist){9, 0, 90};
    ck_assert_int_eq(check(stack, POSE(5, 6, 0), (wend_twist){1, 0, 0}, &command), WEND_OK);
    ck_assert(command.speed <= 1 && command.turn_rate <= command.speed + 1e-12 &&
              command.turn_rate > 0.9);
}
END_TEST

START_TEST(a_command_needs_room_to_stop)
{
    /* At 1 m/s the robot needs 0.5 m to brake, 0.05 m for the cycle and 0.01 m of margin. */
    wend_stack *stack = open_stack("robot: " DISC, OPEN_FLOOR);
    const wend_twist full = {1, 0, 0};
    wend_twist far = full, near = full, too_near = full;
    ck_assert_int_eq(check(stack, POSE(19.75 - 0.57, 6, 0), full, &far), WEND_OK);
    ck_assert_int_eq(check(stack, POSE(19.75 - 0.55, 6, 0), full, &near), WEND_OK);
    ck_assert_int_eq(check(stack, POSE(19.75 - 0.45, 6, 0), full, &too_near), WEND_NO_SAFE_COMMAND);
    ck_assert(far.speed == 1 && near.speed < 1 && too_near.speed == 0);
}
END_TEST

START_TEST(a_robot_that_touches_may_only_back_away)
{
    wend_stack *stack = open_stack("robot: " DISC, OPEN_FLOOR);
    wend_twist on = {1, 0, 0}, back = {-1, 0, 0};
    ck_assert_int_eq(check(stack, POSE(19.751, 6, 0), (wend_twist){0}, &on), WEND_NO_SAFE_COMMAND);
    ck_assert_int_eq(check(stack, POSE(19.751, 6, 0), (wend_twist){0}, &back), WEND_OK);
    ck_assert(on.speed == 0 && back.speed < 0);
}
END_TEST

START_TEST(an_overlap_may_not_be_traded_for_a_shallower_one)
{
    /* The left side is 2 cm into a post near the nose, and 1 mm into one near the tail. */
    wend_stack *stack = open_stack("robot: " DIFFERENTIAL,
                                   OPEN_FLOOR "circles: [[5.3, 6.33, 0.1], [4.8, 6.349, 0.1]]");
    wend_twist pivot = {.turn_rate = -0.1};
    ck_assert_int_eq(check(stack, POSE(5, 6, 0), (wend_twist){0}, &pivot), WEND_NO_SAFE_COMMAND);

    stack = open_stack("robot: " DIFFERENTIAL, OPEN_FLOOR "circles: [[5.3, 6.33, 0.1]]");
    pivot = (wend_twist){.turn_rate = -0.1};
    ck_assert_int_eq(check(stack, POSE(5, 6, 0), (wend_twist){0}, &pivot), WEND_OK);
    ck_assert_double_lt(pivot.turn_rate, 0);
}
END_TEST

static const char *const ROBOTS[] = {CAR, DIFFERENTIAL, HOLONOMIC};

START_TEST(a_robot_with_a_corner_in_a_mapped_wall_drives_out)
{
    static const char *const stacks[] = {"ackermann", "differential", "holonomic"};
    const char *wall = "{bounds: [0, 0, 12, 10], obstacles: [[[0, 5], [6, 5], [6, 6], [0, 6]]]}";
    wend_stack *stack = open_stack(format("extends: %s", stacks[_i % 3]), wall);
    wend_random random = {(uint64_t)_i};
    wend_pose start = POSE(3, 3, wend_random_uniform(&random, 0.3, 2.8));
    while (wend_gap(world_of(stack), &stack->planning.body, start, 0.1) > -0.01)
        start.y += 0.001;
    struct trial *trial = drive_query(
        stack, (struct trial_query){.start = start,
                                    .goals = (wend_goal[]){goal_at(stack, POSE(9, 3, NAN))},
                                    .goal_count = 1,
                                    .world = write_file("true.yaml", OPEN_FLOOR)});
    assert_ok(trial->status, trial->error);
}
END_TEST

START_TEST(a_controller_at_full_throttle_never_hits_the_wall)
{
    wend_stack *stack =
        open_stack(format("robot: %s\nplanner: hybrid_astar\ncontroller: rogue\n"
                          "driver: {plugin: sim, latency: %g}\nguard: {reaction_time: %g}\n"
                          "navigator: {max_deviation: 100}",
                          ROBOTS[_i / 2], _i % 2 * 0.2, _i % 2 * 0.2),
                   OPEN_FLOOR);
    struct trial *trial = drive_to(stack, POSE(10, 6, 0.2), POSE(19, 11, 1.5));
    assert_status(trial->status, WEND_STUCK, trial->error);
    ck_assert(least_gap(stack, trial) > 0 && least_gap(stack, trial) < 0.05);
}
END_TEST

static const char *const FAILINGS[][2] = {{"not_finite", "the command is not finite"},
                                          {"mute", "the rogue will not"}};

START_TEST(a_failing_controller_moves_nothing)
{
    wend_stack *stack = open_stack(
        format("extends: ackermann\ncontroller: {plugin: rogue, fault: %s}", FAILINGS[_i][0]),
        OPEN_FLOOR);
    struct trial *trial = drive_to(stack, POSE(5, 6, 0), POSE(15, 6, 0));
    assert_status(trial->status, WEND_STUCK, trial->error);
    assert_contains(trial->error.text, FAILINGS[_i][1]);
    ck_assert_double_eq(trial_length(trial), 0);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, commands_are_held_to_the_robots_limits);
    tcase_add_test(tests, a_command_needs_room_to_stop);
    tcase_add_test(tests, a_robot_that_touches_may_only_back_away);
    tcase_add_test(tests, an_overlap_may_not_be_traded_for_a_shallower_one);
    tcase_add_loop_test(tests, a_robot_with_a_corner_in_a_mapped_wall_drives_out, 0, 24);
    tcase_add_loop_test(tests, a_controller_at_full_throttle_never_hits_the_wall, 0,
                        2 * WEND_COUNT(ROBOTS));
    tcase_add_loop_test(tests, a_failing_controller_moves_nothing, 0, WEND_COUNT(FAILINGS));
}

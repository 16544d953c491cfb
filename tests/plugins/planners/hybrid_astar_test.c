#include "planning.h"

static wend_stack *open_with(const char *robot, const char *keys, const char *map)
{
    return open_planner((struct set_up){"hybrid_astar", robot, keys}, map);
}

START_TEST(it_ends_exactly_on_the_goal)
{
    wend_stack *stack = open_with(CAR, "", write_random_map("cells.yaml", 5, 40));
    wend_random random = {5};
    for (int i = 0; i < 30; i++) {
        wend_pose start = random_free_pose(stack, &random, 0.2),
                  goal = random_free_pose(stack, &random, 0.2);
        wend_pose end = end_of(solved(stack, start, goal));
        ck_assert_double_lt(wend_pose_distance(end, goal) + fabs(wend_wrap(end.yaw - goal.yaw)),
                            1e-6);
    }
}
END_TEST

START_TEST(it_reverses_unless_that_is_ruled_out_or_dear)
{
    const wend_pose start = POSE(10, 6, 0), behind = POSE(8, 6, 0);
    assert_near(makeup_of(solved(open_with(CAR, "", OPEN_FLOOR), start, behind)).reversed, 2, 1e-6);
    for (int i = 0; i < 2; i++) {
        /* Posts block the shortest forward loop on either side. */
        wend_stack *stack = open_with(CAR, i ? "reverse: false" : "reverse_cost: 1e6",
                                      OPEN_FLOOR "circles: [[9, 8, 0.3], [9, 4, 0.3]]");
        ck_assert_double_lt(makeup_of(solved(stack, start, behind)).reversed, 1e-6);
    }
}
END_TEST

START_TEST(dear_cusps_and_dear_turns_change_the_path)
{
    const wend_pose start = POSE(10, 6, 0), round = POSE(10, 6, WEND_PI);
    ck_assert_uint_eq(trial_cusps(solved(open_with(CAR, "", OPEN_FLOOR), start, round)), 2);
    ck_assert_uint_eq(
        trial_cusps(solved(open_with(CAR, "cusp_cost: 50", OPEN_FLOOR), start, round)), 0);
    /* Going forward means a whole circle, cheaper than reversing until turning costs too. */
    const wend_pose behind = POSE(7, 6, 0);
    ck_assert_double_lt(
        makeup_of(solved(open_with(CAR, "reverse_cost: 4", OPEN_FLOOR), start, behind)).reversed,
        1e-6);
    assert_near(makeup_of(solved(open_with(CAR, "reverse_cost: 4, turn_cost: 2", OPEN_FLOOR), start,
                                 behind))
                    .reversed,
                3, 1e-6);
}
END_TEST

START_TEST(pivots_and_strafes_have_their_own_costs)
{
    const wend_pose start = POSE(10, 6, 0), beside = POSE(10, 9, 0), round = POSE(10, 6, 3);
    assert_near(makeup_of(solved(open_with(HOLONOMIC, "", OPEN_FLOOR), start, beside)).strafed, 3,
                1e-6);
    ck_assert_double_lt(
        makeup_of(solved(open_with(HOLONOMIC, "lateral_cost: 50", OPEN_FLOOR), start, beside))
            .strafed,
        0.01);
    assert_near(makeup_of(solved(open_with(DIFFERENTIAL, "", OPEN_FLOOR), start, round)).pivoted, 3,
                1e-6);
    ck_assert_double_lt(
        makeup_of(solved(open_with(DIFFERENTIAL, "pivot_cost: 50", OPEN_FLOOR), start, round))
            .pivoted,
        0.01);
}
END_TEST

START_TEST(a_goal_just_ahead_and_to_the_side_needs_no_loop)
{
    wend_stack *stack = open_with(CAR, "reverse: false", OPEN_FLOOR);
    assert_near(trial_length(solved(stack, POSE(10, 6, 0), POSE(10.2, 6.04, 0))), 0.2, 1e-6);
}
END_TEST

START_TEST(it_parks_in_a_slot_a_fifth_longer_than_the_car_and_leaves_it_again)
{
    wend_stack *stack =
        open_with(CAR, "",
                  "bounds: [0, 0, 10, 3]\nobstacles: [[[0, 0], [4, 0], [4, 0.7], [0, 0.7]], "
                  "[[5.2, 0], [10, 0], [10, 0.7], [5.2, 0.7]]]");
    const wend_pose street = POSE(2, 1.6, 0), slot = POSE(4.3, 0.4, 0);
    ck_assert_double_gt(least_gap(stack, solved(stack, street, slot)), 0);
    ck_assert_double_gt(least_gap(stack, solved(stack, slot, street)), 0);
}
END_TEST

START_TEST(a_corner_too_tight_to_get_round_is_no_path)
{
    wend_stack *stack =
        open_with(CAR, "refinements: 1",
                  "bounds: [0, 0, 4, 4]\nobstacles: [[[0, 0.7], [3.3, 0.7], [3.3, 4], [0, 4]]]");
    struct trial *trial = plan_to(stack, POSE(1, 0.35, 0), POSE(3.65, 2.5, WEND_PI / 2));
    assert_status(trial->status, WEND_NO_PATH, trial->error);
}
END_TEST

static double heuristic_cells(wend_stack *stack, wend_pose start)
{
    wend_error error;
    stack->plan.start = start;
    assert_ok(plan_path(&stack->planning, &stack->plan, &error), error);
    return counter(&stack->plan, "heuristic_cells");
}

START_TEST(replanning_to_the_same_goal_reuses_the_heuristic)
{
    wend_stack *stack = open_with(CAR, "replan_slack: 0", "demo");
    solved(stack, POSE(2, 2, 0), POSE(27, 11, 0));
    double reused = heuristic_cells(stack, POSE(6, 2.8, 0.2));
    planning_forget(&stack->planning);
    ck_assert_double_lt(reused, heuristic_cells(stack, POSE(6, 2.8, 0.2)) / 5);
}
END_TEST

START_TEST(it_stops_at_its_memory_limit)
{
    wend_stack *stack =
        open_with(CAR, "refinements: 6",
                  "bounds: [0, 0, 4, 4]\nobstacles: [[[0, 0.7], [3.3, 0.7], [3.3, 4], [0, 4]]]");
    stack->settings.planning.memory_limit = 1;
    struct trial *trial = plan_to(stack, POSE(1, 0.35, 0), POSE(3.65, 2.5, WEND_PI / 2));
    assert_status(trial->status, WEND_OUT_OF_MEMORY, trial->error);
    assert_contains(trial->error.text, "planning.memory_limit is 1 MiB");
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, it_ends_exactly_on_the_goal);
    tcase_add_test(tests, it_reverses_unless_that_is_ruled_out_or_dear);
    tcase_add_test(tests, dear_cusps_and_dear_turns_change_the_path);
    tcase_add_test(tests, pivots_and_strafes_have_their_own_costs);
    tcase_add_test(tests, a_goal_just_ahead_and_to_the_side_needs_no_loop);
    tcase_add_test(tests, it_parks_in_a_slot_a_fifth_longer_than_the_car_and_leaves_it_again);
    tcase_add_test(tests, a_corner_too_tight_to_get_round_is_no_path);
    tcase_add_test(tests, replanning_to_the_same_goal_reuses_the_heuristic);
    tcase_add_test(tests, it_stops_at_its_memory_limit);
}

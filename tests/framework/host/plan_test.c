#include "support/support.h"

#include <wend/kit/collision.h>

#define POST OPEN_FLOOR "circles: [[10, 6, 0.5]]\n"

static const struct {
    const char *robot, *fault;
    wend_pose goal;
    const char *sentence;
} BAD_ANSWERS[] = {
    {DISC, "none", {15, 6}, "the path collides at state"},
    {DISC, "not_finite", {8, 6}, "has a value that is not finite"},
    {DISC, "short", {8, 6}, "does not end at the goal"},
    {DISC, "late_start", {8, 6}, "does not begin at the start"},
    {DISC, "sparse", {8, 6}, "more than 0.1 m or 0.2 rad apart"},
    {DISC, "empty", {8, 6}, "is empty"},
    {DIFFERENTIAL, "none", {8, 9}, "slides sideways"},
    {CAR, "none", {5, 6, 1}, "turns tighter than the robot can"},
    {"{drive: differential, radius: 0.2, reverse: false}", "none", {2, 6}, "reverses"},
};

START_TEST(an_invalid_path_is_never_passed_on)
{
    wend_stack *stack = open_stack(format("robot: %s\nplanner: {plugin: rogue, fault: %s}",
                                          BAD_ANSWERS[_i].robot, BAD_ANSWERS[_i].fault),
                                   POST);
    struct trial *trial = plan_to(stack, POSE(5, 6, 0), BAD_ANSWERS[_i].goal);
    assert_status(trial->status, WEND_INVALID, trial->error);
    assert_contains(trial->error.text, "planner \"rogue\" is at fault");
    assert_contains(trial->error.text, BAD_ANSWERS[_i].sentence);
    ck_assert_uint_eq(stack->route.count, 0);
}
END_TEST

START_TEST(an_optimizer_that_spoils_the_path_is_passed_over)
{
    wend_stack *stack = open_stack(
        "robot: " DISC "\nplanner: hybrid_astar\noptimizers: [rogue, speed_profile]", POST);
    struct trial *trial = plan_to(stack, POSE(5, 6, 0), POSE(15, 6, 0));
    assert_ok(trial->status, trial->error);
    ck_assert(least_gap(stack, trial) > 0 && trial_duration(trial) > 10);
    assert_contains(warnings(), "optimizer \"rogue\" was passed over: the path collides");
}
END_TEST

START_TEST(a_touch_up_starts_at_the_first_continuous_optimizer)
{
    wend_stack *stack = open_stack(
        "robot: " DISC "\nplanner: hybrid_astar\noptimizers: [rogue, elastic_band, speed_profile]",
        POST);
    plan_to(stack, POSE(5, 6, 0), POSE(15, 6, 0));
    size_t complaint = strlen(warnings());
    ck_assert_uint_gt(complaint, 0);
    stack->plan.path.flags = 0;
    optimize_path(&stack->planning, &stack->plan);
    ck_assert(stack->plan.path.flags & WEND_TRAJECTORY_TIMED);
    ck_assert_uint_eq(strlen(warnings()), complaint);
    plan_to(stack, POSE(5, 6, 0), POSE(15, 6, 0));
    ck_assert_uint_eq(strlen(warnings()), 2 * complaint);
}
END_TEST

START_TEST(at_the_deadline_the_last_improvement_counts_and_says_so)
{
    wend_stack *stack = open_stack(
        "robot: " DISC "\nplanner: {plugin: rogue, fault: anytime}\nplanning: {time_limit: 0.02}",
        POST);
    struct trial *trial = plan_to(stack, POSE(5, 6, 0), POSE(8, 6, 0));
    assert_ok(trial->status, trial->error);
    ck_assert(trial->is_cut_short && trial->plan->bound == 2);
    assert_near(trial_length(trial), 3, 1e-9);
}
END_TEST

START_TEST(what_a_planner_cannot_do_or_will_not_say_is_put_in_words)
{
    wend_stack *stack = open_stack("robot: " DISC "\nplanner: {plugin: rogue, fault: mute}", POST);
    ck_assert_str_eq(plan_to(stack, POSE(5, 6, 0), POSE(8, 6, 0))->error.text,
                     "planner \"rogue\" answered no_path");
    struct trial *trial = plan_to(stack, POSE(5, 6, 0), POSE(8, 6, NAN));
    assert_status(trial->status, WEND_UNSUPPORTED, trial->error);
    ck_assert_str_eq(trial->error.text,
                     "planner \"rogue\" does not support a goal without a heading");
}
END_TEST

START_TEST(blocked_and_off_map_ends_have_names)
{
    wend_stack *stack = open_stack("robot: " DISC "\nplanner: hybrid_astar", POST);
    struct trial *trial = plan_to(stack, POSE(5, 6, 0), POSE(9.33, 6, 0));
    assert_status(trial->status, WEND_GOAL_BLOCKED, trial->error);
    ck_assert_str_eq(trial->error.text,
                     "goal (9.33, 6.00) is blocked: the footprint overlaps an obstacle by 0.08 m; "
                     "the nearest free pose is 0.10 m away");
    ck_assert_int_eq(plan_to(stack, POSE(5, 6, 0), POSE(20.01, 6, 0))->status, WEND_GOAL_OFF_MAP);
    ck_assert_int_eq(plan_to(stack, POSE(5, -0.01, 0), POSE(5, 6, 0))->status, WEND_START_OFF_MAP);
    ck_assert_int_eq(plan_to(stack, POSE(10, 6, 0), POSE(5, 6, 0))->status, WEND_START_BLOCKED);
    ck_assert_int_eq(plan_to(stack, POSE(INFINITY, 6, 0), POSE(5, 6, 0))->status, WEND_BAD_CONFIG);
}
END_TEST

START_TEST(on_request_a_goal_moves_and_the_offset_is_reported)
{
    wend_stack *stack =
        open_stack("robot: " DISC "\nplanner: hybrid_astar\nplanning: {move_goal: 0.5}", POST);
    struct trial *trial = plan_to(stack, POSE(5, 6, 0), POSE(9.5, 6, 0));
    assert_ok(trial->status, trial->error);
    assert_near(stack->route.goal_offset, 0.25 + WEND_SKIN_M, 0.025);
    assert_near(wend_pose_distance(end_of(trial), POSE(9.5, 6, 0)), stack->route.goal_offset, 1e-6);
    ck_assert_int_eq(plan_to(stack, POSE(5, 6, 0), POSE(10, 6, 0))->status, WEND_GOAL_BLOCKED);
}
END_TEST

START_TEST(a_start_with_no_way_out_that_does_not_go_deeper_is_blocked)
{
    wend_stack *stack = open_stack("extends: ackermann\nrobot: {reverse: false}", OPEN_FLOOR);
    struct trial *trial = plan_to(stack, POSE(19.19, 6, 0), POSE(5, 6, 0));
    assert_status(trial->status, WEND_START_BLOCKED, trial->error);
    assert_contains(trial->error.text, "is 0.010 m from an obstacle");
}
END_TEST

START_TEST(unknown_space_is_solid_unless_the_stack_says_otherwise)
{
    static uint8_t cells[60 * 30];
    for (int y = 0; y < 30; y++)
        cells[y * 60 + 30] = WEND_OCCUPANCY_UNKNOWN;
    const char *map = write_cell_map("fog.yaml", 0.1, 60, 30, cells),
               *base = "robot: " DISC "\nplanner: hybrid_astar\n";
    ck_assert_int_eq(plan_to(open_stack(base, map), POSE(1, 1, 0), POSE(5, 1, 0))->status,
                     WEND_NO_PATH);
    ck_assert_int_eq(plan_to(open_stack(format("%sworld: {unknown: free}", base), map),
                             POSE(1, 1, 0), POSE(5, 1, 0))
                         ->status,
                     WEND_OK);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, an_invalid_path_is_never_passed_on, 0, WEND_COUNT(BAD_ANSWERS));
    tcase_add_test(tests, an_optimizer_that_spoils_the_path_is_passed_over);
    tcase_add_test(tests, a_touch_up_starts_at_the_first_continuous_optimizer);
    tcase_add_test(tests, at_the_deadline_the_last_improvement_counts_and_says_so);
    tcase_add_test(tests, what_a_planner_cannot_do_or_will_not_say_is_put_in_words);
    tcase_add_test(tests, blocked_and_off_map_ends_have_names);
    tcase_add_test(tests, on_request_a_goal_moves_and_the_offset_is_reported);
    tcase_add_test(tests, a_start_with_no_way_out_that_does_not_go_deeper_is_blocked);
    tcase_add_test(tests, unknown_space_is_solid_unless_the_stack_says_otherwise);
}

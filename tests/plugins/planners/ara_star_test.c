#include "planning.h"

static const char *const ROBOTS[] = {DIFFERENTIAL, HOLONOMIC, CAR};

#define SMALL_FLOOR "bounds: [0, 0, 12, 8]\n"
#define PILLAR SMALL_FLOOR "circles: [[6, 4, 1]]"

static wend_stack *open_with(const char *robot, const char *keys, const char *map)
{
    return open_planner((struct set_up){"ara_star", robot, keys}, map);
}

START_TEST(it_ends_exactly_on_a_goal_between_sites)
{
    wend_stack *stack =
        open_with(ROBOTS[_i], "first_solution: true", write_random_map("cells.yaml", 5, 30));
    wend_random random = {5};
    for (int i = 0; i < 20; i++) {
        wend_pose start = random_free_pose(stack, &random, 0.5);
        wend_pose goal = random_free_pose(stack, &random, 0.5);
        wend_pose miss = wend_relative(goal, end_of(solved(stack, start, goal)));
        ck_assert_double_lt(wend_norm(miss.x, miss.y) + fabs(miss.yaw), 1e-6);
    }
}
END_TEST

START_TEST(cost_is_travel_time_times_the_multiplier)
{
    const char *robot =
        "{drive: differential, radius: 0.25, max_speed: 2, max_turn_rate: 0.5, max_accel: 1}";
    wend_stack *stack =
        open_with(robot, "forward_cost: 3, reverse: false, pivot_cost: 2", SMALL_FLOOR);
    /* Sites are at the centres of cells 2, 7, 12 and so on, so this line runs through a row. */
    assert_near(solved(stack, POSE(2, 4.125, 0), POSE(10, 4.125, 0))->plan->cost, 3 * 8 / 2.0,
                0.01);
    assert_near(solved(stack, POSE(2, 4, 0), POSE(2, 4, 1))->plan->cost, 2 * 1 / 0.5, 1e-4);
}
END_TEST

START_TEST(it_stops_at_the_first_path_or_at_the_final_epsilon)
{
    const wend_pose start = {2, 4, 3}, goal = {10, 4, 1};
    const struct plan *best = solved(open_with(CAR, "", PILLAR), start, goal)->plan;
    ck_assert_uint_gt(best->improvement_count, 1);
    ck_assert_double_eq(best->bound, 1);

    const struct plan *first =
        solved(open_with(CAR, "first_solution: true", PILLAR), start, goal)->plan;
    ck_assert_uint_eq(first->improvement_count, 1);
    ck_assert_double_eq(first->cost, best->improvements[0].cost);
    ck_assert_double_gt(first->cost, best->cost);

    const struct plan *fair =
        solved(open_with(CAR, "final_epsilon: 1.25", PILLAR), start, goal)->plan;
    ck_assert(fair->bound > 1 && fair->bound <= 1.25 && fair->bound < first->bound);
}
END_TEST

/* Stands in for the host's clock, and runs out as soon as a path has been announced. */
static const struct plan *watched_plan;

static wend_status stop_once_announced(const wend_host *host)
{
    (void)host;
    return watched_plan->improvement_count > 0 ? WEND_TIMEOUT : WEND_OK;
}

START_TEST(a_deadline_leaves_the_best_whole_path_so_far)
{
    wend_stack *stack = open_with(CAR, "", PILLAR);
    watched_plan = &stack->plan;
    stack->planning.planner->host.should_stop = stop_once_announced;
    wend_goal goals[] = {goal_at(stack, POSE(10, 6, 0)), goal_at(stack, POSE(10, 2, 1))};
    struct trial *trial =
        plan_query(stack, (struct trial_query){POSE(2, 4, 3), goals + 1 - _i, 1 + (uint32_t)_i});
    assert_ok(trial->status, trial->error);
    ck_assert(trial->is_cut_short);
    ck_assert_double_gt(trial->plan->bound, 1);
    ck_assert_double_lt(wend_pose_distance(end_of(trial), goals[1].pose), 1e-6);
}
END_TEST

START_TEST(a_via_point_without_a_heading_leaves_the_bound_unknown)
{
    wend_stack *stack = open_with(CAR, "", PILLAR);
    wend_goal goals[] = {goal_at(stack, POSE(9, 6, _i ? NAN : 0)), goal_at(stack, POSE(9, 2, 3))};
    struct trial *trial = plan_query(stack, (struct trial_query){POSE(2, 4, 3), goals, 2});
    assert_ok(trial->status, trial->error);
    ck_assert_double_eq(trial->plan->bound, _i ? 0 : 1);
    ck_assert_double_le(trial->plan->cost, trial->plan->improvements[0].cost);
}
END_TEST

START_TEST(joins_pay_a_huge_cost_of_reversing_too)
{
    /* Near enough for one join to go all the way. */
    const wend_pose start = {6, 4, 0}, goal = {5.4, 4, 0};
    assert_near(makeup_of(solved(open_with(ROBOTS[_i], "", SMALL_FLOOR), start, goal)).reversed,
                0.6, 0.01);
    wend_stack *stack = open_with(ROBOTS[_i], "reverse_cost: 1e6", SMALL_FLOOR);
    ck_assert_double_lt(makeup_of(solved(stack, start, goal)).reversed, 1e-3);
}
END_TEST

START_TEST(a_class_that_is_switched_off_is_not_used_even_in_joins)
{
    const wend_pose start = {5, 3, 0}, goal = {5.3, 5, 0.3};
    struct makeup all = makeup_of(solved(open_with(HOLONOMIC, "", SMALL_FLOOR), start, goal));
    ck_assert_double_gt(all.strafed, 0.5);
    wend_stack *stack = open_with(HOLONOMIC, "lateral: false", SMALL_FLOOR);
    ck_assert_double_lt(makeup_of(solved(stack, start, goal)).strafed, 0.05);

    stack = open_with(DIFFERENTIAL, "pivots: false", SMALL_FLOOR);
    ck_assert_double_eq(makeup_of(solved(stack, start, POSE(5, 3, 2))).pivoted, 0);
    stack = open_with(DIFFERENTIAL, "forward: false", SMALL_FLOOR);
    ck_assert_double_lt(makeup_of(solved(stack, start, goal)).ahead, 1e-6);
    stack = open_with(DIFFERENTIAL, "reverse: false", SMALL_FLOOR);
    ck_assert_double_lt(makeup_of(solved(stack, start, POSE(4.5, 3, 0))).reversed, 1e-6);
}
END_TEST

START_TEST(a_gap_between_two_rows_of_sites_needs_a_finer_lattice)
{
    /* Rows lie at y = 3.825 and 4.225, and at half the spacing also at 4.125 and 3.925. */
    const char *map = SMALL_FLOOR "obstacles: [[[4, 0], [8, 0], [8, 3.62], [4, 3.62]], [[4, 4.23], "
                                  "[8, 4.23], [8, 8], [4, 8]]]";
    const wend_pose start = {2, 2, 0}, goal = {10, 6, 0};
    struct trial *trial = plan_to(open_with(DISC, "spacing: 8, refinements: 0", map), start, goal);
    assert_status(trial->status, WEND_NO_PATH, trial->error);
    assert_contains(trial->error.text, "lattice of 0.4 m");
    solved(open_with(DISC, "spacing: 8", map), start, goal);
}
END_TEST

START_TEST(it_keeps_to_the_memory_limit)
{
    wend_stack *stack = open_stack("robot: " DIFFERENTIAL "\nplanner: {plugin: ara_star, "
                                   "initial_epsilon: 1, spacing: 2}\nplanning: {memory_limit: 1}",
                                   PILLAR);
    struct trial *trial = plan_to(stack, POSE(2, 4, 3), POSE(10, 4, 3));
    assert_status(trial->status, WEND_OUT_OF_MEMORY, trial->error);
}
END_TEST

START_TEST(settings_that_contradict_themselves_are_refused)
{
    static const char *const cases[][2] = {
        {"headings: 18", "multiple of 4"},
        {"end_headings: 4", "must be odd"},
        {"initial_epsilon: 2, final_epsilon: 3", "must not exceed initial_epsilon"}};
    wend_stack *stack = NULL;
    wend_error error;
    const char *yaml = format("robot: " CAR "\nplanner: {plugin: ara_star, %s}", cases[_i][0]);
    assert_status(try_stack(yaml, &stack, &error), WEND_BAD_CONFIG, error);
    assert_contains(error.text, cases[_i][1]);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, it_ends_exactly_on_a_goal_between_sites, 0, 3);
    tcase_add_test(tests, cost_is_travel_time_times_the_multiplier);
    tcase_add_test(tests, it_stops_at_the_first_path_or_at_the_final_epsilon);
    tcase_add_loop_test(tests, a_deadline_leaves_the_best_whole_path_so_far, 0, 2);
    tcase_add_loop_test(tests, a_via_point_without_a_heading_leaves_the_bound_unknown, 0, 2);
    tcase_add_loop_test(tests, joins_pay_a_huge_cost_of_reversing_too, 0, 3);
    tcase_add_test(tests, a_class_that_is_switched_off_is_not_used_even_in_joins);
    tcase_add_test(tests, a_gap_between_two_rows_of_sites_needs_a_finer_lattice);
    tcase_add_test(tests, it_keeps_to_the_memory_limit);
    tcase_add_loop_test(tests, settings_that_contradict_themselves_are_refused, 0, 3);
}

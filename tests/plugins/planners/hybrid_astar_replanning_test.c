/* When hybrid_astar keeps its last path, and when it must not. */
#include "planning.h"

static const char *const ROBOTS[] = {CAR, DIFFERENTIAL, HOLONOMIC};

/* A wall with a door on the straight line, and a way round its far end. */
#define DOORWAY \
    OPEN_FLOOR "obstacles: [[[9.9, 0], [10.1, 0], [10.1, 2], [9.9, 2]], " \
               "[[9.9, 4], [10.1, 4], [10.1, 9], [9.9, 9]]]\n"
#define DOOR "min: [9.9, 2], max: [10.1, 4]"

static const wend_pose LEFT = {3, 3, 0.3}, RIGHT = {17, 3, -0.4};

static wend_stack *open_among(const char *robot, const char *keys, const char *blocks,
                              const char *inflation, const char *map)
{
    const char *layers = format("layers: [static, {plugin: blocks, blocks: [%s]}, "
                                "{plugin: inflation, inflation_radius: %s}]",
                                blocks, inflation);
    return open_planner((struct set_up){"hybrid_astar", robot, keys, layers}, map);
}

/* As the navigator plans: with no `forget`, from a state of the last path. Returns the cost. */
static double replan(wend_stack *stack, double now, uint32_t state)
{
    struct plan *plan = &stack->plan;
    wend_error error;
    assert_ok(world_builder_update(&stack->builder, now, LEFT, &error), error);
    plan->world = world_of(stack);
    plan->start = plan->path.states[state].pose;
    assert_ok(planning_prepare(&stack->planning, plan->world,
                               world_builder_take_changes(&stack->builder), &error),
              error);
    assert_ok(plan_path(&stack->planning, plan, &error), error);
    return plan->cost;
}

static bool has_searched(const wend_stack *stack)
{
    return counter(&stack->plan, "expansions") > 0;
}

static double cost_afresh(wend_stack *stack)
{
    return solved(stack, stack->plan.start, RIGHT)->plan->cost;
}

START_TEST(a_change_that_does_not_matter_needs_no_search)
{
    wend_stack *stack = open_among(ROBOTS[_i], "",
                                   "{min: [7, 1], max: [7.5, 1.5], from: 1}, "
                                   "{min: [2, 10], max: [2.5, 10.5], until: 2}",
                                   "0", WALL);
    solved(stack, LEFT, RIGHT);
    double cost = 0;
    for (int now = 1; now <= 3; now++) {
        cost = replan(stack, now, 15);
        ck_assert(!has_searched(stack));
        wend_pose end = stack->plan.path.states[stack->plan.path.count - 1].pose;
        ck_assert_double_lt(wend_pose_distance(end, RIGHT), 1e-6);
    }
    assert_near(cost, cost_afresh(stack), 0.05 * cost);
    ck_assert(has_searched(stack));
}
END_TEST

START_TEST(a_door_that_opens_is_taken_and_one_that_shuts_is_not)
{
    wend_stack *stack =
        open_among(ROBOTS[_i], "", "{" DOOR ", until: 1}, {" DOOR ", from: 2}", "0", DOORWAY);
    ck_assert_double_gt(trial_length(solved(stack, LEFT, RIGHT)), 18);
    ck_assert_double_lt(replan(stack, 1, 5), 15.5);
    ck_assert_double_gt(replan(stack, 2, 5), 17);
}
END_TEST

START_TEST(an_opening_counts_though_no_plan_was_asked_for_at_the_time)
{
    wend_stack *stack =
        open_among(ROBOTS[_i], "", "{" DOOR ", until: 1}, {min: [1, 10], max: [2, 11], from: 2}",
                   "0", DOORWAY);
    solved(stack, LEFT, RIGHT);
    wend_error error;
    assert_ok(world_builder_update(&stack->builder, 1, LEFT, &error), error);
    assert_ok(planning_prepare(&stack->planning, world_of(stack),
                               world_builder_take_changes(&stack->builder), &error),
              error);
    ck_assert_double_lt(replan(stack, 2, 5), 15.5);
}
END_TEST

START_TEST(new_soft_costs_on_the_path_call_for_a_search)
{
    wend_stack *stack = open_among(ROBOTS[_i], "soft_cost: 10",
                                   "{min: [7, 3.6], max: [13, 4], from: 1}", "1.2", OPEN_FLOOR);
    solved(stack, POSE(3, 3, 0), POSE(17, 3, 0));
    replan(stack, 1, 5);
    ck_assert(has_searched(stack));
}
END_TEST

START_TEST(another_goal_another_map_or_no_slack_call_for_a_search)
{
    wend_stack *stack = open_among(CAR, _i == 0 ? "replan_slack: 0" : "", "", "0", WALL);
    solved(stack, LEFT, RIGHT);
    wend_error error;
    if (_i == 1)
        stack->plan.goals[0].pose.yaw += 1;
    if (_i == 2)
        assert_ok(
            wend_stack_load_map(stack, write_file("wider.yaml", "bounds: [0, 0, 40, 30]"), &error),
            error);
    replan(stack, 1, 15);
    ck_assert(has_searched(stack));
}
END_TEST

/* A fresh search is greedy too, so either may come out a little ahead. */
START_TEST(among_random_changes_a_kept_path_is_about_as_good_as_a_fresh_one)
{
    double kept = 0, fresh = 0;
    for (uint64_t seed = 0; seed < 12; seed++) {
        wend_random random = {seed};
        const char *blocks = "";
        for (int i = 0; i < 6; i++) {
            double x = wend_random_uniform(&random, 7, 13), y = wend_random_uniform(&random, 0, 10);
            blocks = format("%s{min: [%f, %f], max: [%f, %f], %s}, ", blocks, x, y, x + 0.3, y + 2,
                            i > 1 ? "from: 0"
                            : i   ? "from: 1"
                                  : "until: 1");
        }
        wend_stack *stack = open_among(ROBOTS[_i], "", blocks, "0.4", OPEN_FLOOR);
        solved(stack, LEFT, RIGHT);
        replan(stack, 1, 10);
        if (has_searched(stack))
            continue;
        double length = wend_path_length(stack->plan.path.states, stack->plan.path.count);
        double afresh = trial_length(solved(stack, stack->plan.start, RIGHT));
        ck_assert_double_lt(length, 1.08 * afresh);
        kept += length;
        fresh += afresh;
    }
    ck_assert_double_gt(kept, 0);
    ck_assert_double_lt(kept, 1.02 * fresh);
}
END_TEST

void add_tests(TCase *tests)
{
    const int count = WEND_COUNT(ROBOTS);
    tcase_add_loop_test(tests, a_change_that_does_not_matter_needs_no_search, 0, count);
    tcase_add_loop_test(tests, a_door_that_opens_is_taken_and_one_that_shuts_is_not, 0, count);
    tcase_add_loop_test(tests, an_opening_counts_though_no_plan_was_asked_for_at_the_time, 0,
                        count);
    tcase_add_loop_test(tests, new_soft_costs_on_the_path_call_for_a_search, 0, count);
    tcase_add_loop_test(tests, another_goal_another_map_or_no_slack_call_for_a_search, 0, 3);
    tcase_add_loop_test(tests, among_random_changes_a_kept_path_is_about_as_good_as_a_fresh_one, 0,
                        count);
}

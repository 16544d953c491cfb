/* Both planners of the RRT family, beyond what every planner must do. */
#include "planning.h"

static const char *const PLANNERS[] = {"rrt", "rrt_connect"};

#define FORWARD_CAR \
    "{drive: ackermann, reverse: false, min_turning_radius: 1, wheelbase: 0.65, " CAR_BODY \
    ", " LIMITS "}"

/* A wall with a way round either end, of which the lower is far shorter. */
#define ISLAND OPEN_FLOOR "obstacles: [[[9.9, 2], [10.1, 2], [10.1, 9], [9.9, 9]]]\n"
static const wend_pose LEFT = {4, 4, 0.3}, RIGHT = {16, 4, -0.4};

static wend_stack *open_with(int planner, const char *robot, const char *keys, const char *map)
{
    return open_planner((struct set_up){PLANNERS[planner], robot, keys, .tolerance = 0.001}, map);
}

static double highest_y(const struct trial *trial)
{
    double highest = -INFINITY;
    for (uint32_t i = 0; i < trial->rows.count; i++)
        highest = wend_max(highest, trial->rows.states[i].pose.y);
    return highest;
}

/* With no shortcuts, the joint between the trees stays in the path. */
START_TEST(a_forward_only_car_never_flips_or_backs_up)
{
    wend_stack *stack = open_with(_i, FORWARD_CAR, "shortcut_passes: 0", ISLAND);
    for (uint64_t seed = 0; seed < 20; seed++) {
        wend_pose goal = POSE(16, 6, (double)seed);
        struct trial *trial = solved_with_seed(stack, LEFT, goal, seed);
        bool goes_forward = true;
        for (uint32_t i = 1; i < trial->rows.count; i++) {
            wend_motion step =
                wend_arc_between(trial->rows.states[i - 1].pose, trial->rows.states[i].pose);
            goes_forward &= step.forward > 0 && fabs(step.sideways) < 1e-6 &&
                            fabs(step.turn) <= step.forward + 1e-6;
        }
        ck_assert(goes_forward);
        ck_assert_double_lt(fabs(wend_wrap(end_of(trial).yaw - goal.yaw)), 1e-6);
    }
}
END_TEST

START_TEST(dear_reversing_is_avoided_by_both_trees)
{
    wend_stack *stack = open_with(_i, CAR, "reverse_cost: 1e6, shortcut_passes: 0", ISLAND);
    for (uint64_t seed = 0; seed < 10; seed++) {
        struct trial *trial = solved_with_seed(stack, POSE(4, 4, 3), POSE(16, 4, 3), seed);
        double reversed = 0;
        for (const wend_state *at = trial->rows.states + 1;
             at < trial->rows.states + trial->rows.count; at++)
            reversed += wend_max(-wend_arc_between(at[-1].pose, at->pose).forward, 0);
        ck_assert_double_lt(reversed, 1e-3);
    }
}
END_TEST

START_TEST(shortcuts_and_further_attempts_approach_the_shortest_path)
{
    /* For a point, round the lower end. The disc's radius adds less than 2%. */
    const double shortest = 2 * hypot(5.9, 2) + 0.2;
    wend_stack *raw = open_with(_i, DISC, "shortcut_passes: 0", ISLAND);
    wend_stack *usual = open_with(_i, DISC, "", ISLAND);
    wend_stack *patient = open_with(_i, DISC, "attempts: 30", ISLAND);
    double gain = 0;
    for (uint64_t seed = 0; seed < 10; seed++) {
        double length = trial_length(solved_with_seed(usual, LEFT, RIGHT, seed));
        gain += trial_length(solved_with_seed(raw, LEFT, RIGHT, seed)) - length;
        double best = trial_length(solved_with_seed(patient, LEFT, RIGHT, seed));
        ck_assert(shortest < best && best < 1.03 * shortest && best <= length);
    }
    ck_assert_double_gt(gain, 10);
}
END_TEST

START_TEST(another_seed_gives_another_path)
{
    wend_stack *stack = open_with(_i, DISC, "shortcut_passes: 0", ISLAND);
    ck_assert_double_ne(trial_length(solved_with_seed(stack, LEFT, RIGHT, 1)),
                        trial_length(solved_with_seed(stack, LEFT, RIGHT, 2)));
}
END_TEST

START_TEST(the_sampling_polygon_picks_the_way_round)
{
    const char *map = "bounds: [100, 50, 120, 62]\n"
                      "obstacles: [[[109.9, 52], [110.1, 52], [110.1, 59], [109.9, 59]]]";
    wend_stack *stack =
        open_with(_i, DISC, "sampling_polygon: [[100, 56], [120, 56], [120, 62], [100, 62]]", map);
    for (uint64_t seed = 0; seed < 10; seed++)
        ck_assert_double_gt(
            highest_y(solved_with_seed(stack, POSE(104, 54, 0), POSE(116, 54, 0), seed)), 59);

    stack = open_with(_i, DISC, "sampling_polygon: [[0, 6], [20, 6], [20, 12]]", map);
    struct trial *trial = plan_to(stack, POSE(104, 54, 0), POSE(116, 54, 0));
    assert_status(trial->status, WEND_BAD_CONFIG, trial->error);
    assert_contains(trial->error.text, "\"sampling_polygon\" lies off the map");
}
END_TEST

START_TEST(it_threads_a_gap_too_narrow_to_turn_in)
{
    static const char *const robots[] = {DIFFERENTIAL, HOLONOMIC, CAR};
    for (size_t i = 0; i < WEND_COUNT(robots); i++) {
        wend_stack *stack = open_with(_i, robots[i], "",
                                      OPEN_FLOOR "obstacles: [[[9, 0], [11, 0], [11, 8], [9, 8]],"
                                                 " [[9, 8.75], [11, 8.75], [11, 12], [9, 12]]]");
        for (uint64_t seed = 0; seed < 3; seed++)
            ck_assert_double_gt(least_gap(stack, solved_with_seed(stack, LEFT, RIGHT, seed)), 0);
    }
}
END_TEST

/* A disc gets into the dead end, but a car that cannot reverse never stands there facing out. */
START_TEST(a_hopeless_search_ends_at_the_memory_limit)
{
    wend_stack *stack = open_stack(
        format("robot: " FORWARD_CAR "\nplanner: %s\nplanning: {time_limit: 100, memory_limit: 1}",
               PLANNERS[_i]),
        OPEN_FLOOR "obstacles: [[[15, 0], [20, 0], [20, 5.5], [15, 5.5]],"
                   " [[15, 6.5], [20, 6.5], [20, 12], [15, 12]]]");
    struct trial *trial = plan_to(stack, LEFT, POSE(19, 6, WEND_PI));
    assert_status(trial->status, WEND_OUT_OF_MEMORY, trial->error);
}
END_TEST

void add_tests(TCase *tests)
{
    const int count = WEND_COUNT(PLANNERS);
    tcase_add_loop_test(tests, a_forward_only_car_never_flips_or_backs_up, 0, count);
    tcase_add_loop_test(tests, dear_reversing_is_avoided_by_both_trees, 0, count);
    tcase_add_loop_test(tests, shortcuts_and_further_attempts_approach_the_shortest_path, 0, count);
    tcase_add_loop_test(tests, another_seed_gives_another_path, 0, count);
    tcase_add_loop_test(tests, the_sampling_polygon_picks_the_way_round, 0, count);
    tcase_add_loop_test(tests, it_threads_a_gap_too_narrow_to_turn_in, 0, count);
    tcase_add_loop_test(tests, a_hopeless_search_ends_at_the_memory_limit, 0, count);
}

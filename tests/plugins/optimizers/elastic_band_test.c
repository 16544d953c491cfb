#include "optimizing.h"

#include <wend/kit/dynamics.h>

static const char *const ROBOTS[] = {CAR, DIFFERENTIAL, HOLONOMIC};
static const char *const CHAINS[] = {"elastic_band, speed_profile",
                                     "shortcut, gradient_smoother, elastic_band, speed_profile"};
static const wend_pose LEFT = {3, 6, 0}, RIGHT = {17, 6, 0};

static const char *floor_with_box(double x0, double y0, double x1, double y1)
{
    return format(OPEN_FLOOR "obstacles: [[[%g, %g], [%g, %g], [%g, %g], [%g, %g]]]", x0, y0, x1,
                  y0, x1, y1, x0, y1);
}

static wend_pose pose_abreast_of(const wend_trajectory *path, double x)
{
    uint32_t at = 0;
    while (at + 1 < path->count && path->states[at].pose.x < x)
        at++;
    return path->states[at].pose;
}

START_TEST(an_obstacle_beside_the_path_pushes_it_away)
{
    wend_stack *stack =
        open_chain(ROBOTS[_i], "elastic_band", "", floor_with_box(5.2, 6.35, 5.8, 7));
    wend_trajectory *input = PATH(LEFT, LINE(14));
    ck_assert_double_le(gap_of(stack, input), 0.1001);
    ck_assert_double_gt(gap_of(stack, optimized(stack, input)), 0.2);
}
END_TEST

START_TEST(torque_turns_a_long_body_into_line_with_a_passage)
{
    const char *robot = "{drive: holonomic, " LIMITS
                        ", footprint: [[-0.6, -0.15], [0.6, -0.15], [0.6, 0.15], [-0.6, 0.15]]}";
    /* The walls push equally from both sides, so there is no net force. */
    wend_stack *stack = open_chain(robot, "elastic_band", "", "bounds: [0, 0, 8, 1]");
    wend_trajectory *input = PATH(POSE(1, 0.5, 0.5), {5 * cos(0.5), -5 * sin(0.5)});
    wend_pose middle = pose_abreast_of(optimized(stack, input), 3.5);
    assert_near(middle.y, 0.5, 0.01);
    assert_near(middle.yaw, 0, 0.1);
}
END_TEST

START_TEST(it_swerves_round_the_nearer_side)
{
    double way = _i % 2 ? 1 : -1, middle = 6 - 0.15 * way;
    wend_stack *stack = open_chain(ROBOTS[_i / 2], "elastic_band", PADDED,
                                   floor_with_box(6.5, middle - 0.4, 7.3, middle + 0.4));
    wend_trajectory *path = optimized(stack, PATH(LEFT, LINE(14)));
    ck_assert_double_gt(way * (pose_abreast_of(path, 6.9).y - 6), 0.5);
    ck_assert_uint_eq(stops_of(path), 0);
}
END_TEST

START_TEST(what_it_cannot_get_round_is_left_for_the_planner)
{
    wend_stack *stack = open_chain(ROBOTS[_i], "elastic_band", "", floor_with_box(6, 2, 6.1, 10));
    wend_trajectory *input = PATH(LEFT, LINE(14));
    ck_assert(same_path(answer_to(stack, request_for(stack, input)), input));
}
END_TEST

START_TEST(the_path_beyond_the_window_waits)
{
    const char *map = floor_with_box(12, 6.3, 13, 7);
    wend_trajectory *input = PATH(LEFT, LINE(14));
    ck_assert(same_path(optimized(open_chain(DISC, "elastic_band", "", map), input), input));
    wend_stack *far_sighted = open_chain(DISC, "{plugin: elastic_band, window: 20}", "", map);
    ck_assert(!same_path(optimized(far_sighted, input), input));
}
END_TEST

START_TEST(reruns_come_to_rest)
{
    wend_stack *stack =
        open_chain(ROBOTS[_i], "elastic_band", PADDED, floor_with_box(6, 5.5, 6.6, 6.2));
    wend_trajectory *first = optimized(stack, PATH(LEFT, LINE(14))), *path = first;
    for (int run = 0; run < 10; run++)
        path = optimized(stack, path);
    ck_assert(same_path(optimized(stack, path), path));
    ck_assert_double_lt(deviation_of(path, first), 0.2);
}
END_TEST

static struct trial *drive_past(int index, const char *blocks, const char *map)
{
    wend_stack *stack =
        open_chain(ROBOTS[index % 3], CHAINS[index / 3],
                   format("layers: [static, {plugin: blocks, blocks: [%s]}, {plugin: inflation, "
                          "safety_distance: 0.03}]\n"
                          "controller: pure_pursuit\ndriver: sim\n"
                          "navigator: {blocked_cycles: 100000, replan_period: 1000}",
                          blocks),
                   map);
    struct trial *trial = drive_to(stack, LEFT, RIGHT);
    assert_ok(trial->status, trial->error);
    ck_assert_str_eq(warnings(), "");
    ck_assert_uint_eq(trial->feedback.plans, 1);
    /* No stutter: all but the first and last two seconds are driven at nearly full speed. */
    for (uint32_t i = 40; i + 40 < trial->rows.count; i++)
        ck_assert_double_gt(wend_twist_speed(trial->rows.states[i].velocity), 0.85);
    return trial;
}

START_TEST(a_drive_swerves_round_a_new_obstacle_with_no_new_plan)
{
    /* It appears dead ahead, about 3.5 m from the robot. */
    struct trial *trial = drive_past(_i, "{min: [10, 5.7], max: [10.6, 6.3], from: 4}", OPEN_FLOOR);
    wend_stack *judge = open_chain(ROBOTS[_i % 3], "", "", floor_with_box(10, 5.7, 10.6, 6.3));
    ck_assert_double_gt(least_gap(judge, trial), 0.1);
}
END_TEST

START_TEST(a_clear_line_does_not_drift)
{
    struct trial *trial = drive_past(_i, "", OPEN_FLOOR);
    ck_assert_double_lt(deviation_of(&trial->rows, PATH(LEFT, LINE(15))), 1e-6);
    assert_near(trial_duration(trial), 14 + 1 / 0.8, 0.4);
}
END_TEST

void add_tests(TCase *tests)
{
    const int robots = WEND_COUNT(ROBOTS), drives = robots * (int)WEND_COUNT(CHAINS);
    tcase_add_loop_test(tests, an_obstacle_beside_the_path_pushes_it_away, 0, robots);
    tcase_add_test(tests, torque_turns_a_long_body_into_line_with_a_passage);
    tcase_add_loop_test(tests, it_swerves_round_the_nearer_side, 0, 2 * robots);
    tcase_add_loop_test(tests, what_it_cannot_get_round_is_left_for_the_planner, 0, robots);
    tcase_add_test(tests, the_path_beyond_the_window_waits);
    tcase_add_loop_test(tests, reruns_come_to_rest, 0, robots);
    tcase_add_loop_test(tests, a_drive_swerves_round_a_new_obstacle_with_no_new_plan, 0, drives);
    tcase_add_loop_test(tests, a_clear_line_does_not_drift, 0, drives);
}

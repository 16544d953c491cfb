#include "optimizing.h"

static const char *const ROBOTS[] = {CAR, DIFFERENTIAL, HOLONOMIC};
static const double QUARTER = WEND_PI / 2;

static wend_stack *open_smoother(const char *robot, const char *settings, const char *map)
{
    return open_chain(robot, format("{plugin: gradient_smoother, %s}", settings), "", map);
}

/* The integral of squared curvature, from the turns between one chord and the next. */
static double bending_of(const wend_trajectory *path)
{
    double sum = 0;
    for (const wend_state *at = path->states + 1; at + 1 < path->states + path->count; at++) {
        wend_pose a = at[-1].pose, b = at->pose, c = at[1].pose;
        double turn = wend_wrap(atan2(c.y - b.y, c.x - b.x) - atan2(b.y - a.y, b.x - a.x));
        sum += 2 * turn * turn / (wend_pose_distance(a, b) + wend_pose_distance(b, c));
    }
    return sum;
}

static wend_trajectory *slalom(void)
{
    return PATH(POSE(2, 6, 0), LINE(1), ARC(0.4, 0.4), ARC(0.8, -0.8), ARC(0.8, 0.8),
                ARC(0.8, -0.8), ARC(0.8, 0.8), ARC(0.4, -0.4), LINE(1));
}

START_TEST(a_slalom_is_evened_out)
{
    wend_trajectory *path = optimized(open_smoother(ROBOTS[_i], "", OPEN_FLOOR), slalom());
    ck_assert_double_lt(bending_of(path), bending_of(slalom()) / 10);
}
END_TEST

START_TEST(the_weights_trade_smoothness_for_closeness)
{
    wend_trajectory *loose = optimized(open_smoother(CAR, "data_weight: 1", OPEN_FLOOR), slalom());
    wend_trajectory *close =
        optimized(open_smoother(CAR, "data_weight: 100", OPEN_FLOOR), slalom());
    wend_trajectory *again = optimized(
        open_smoother(CAR, "data_weight: 100, smoothness_weight: 50", OPEN_FLOOR), slalom());
    ck_assert_double_lt(deviation_of(close, slalom()), deviation_of(loose, slalom()) / 2);
    ck_assert_double_gt(bending_of(close), 2 * bending_of(loose));
    ck_assert_double_lt(deviation_of(again, loose), 1e-3);
}
END_TEST

START_TEST(cusps_and_the_turning_radius_are_kept)
{
    wend_trajectory *input = slalom();
    wend_pose cusp = input->states[input->count - 1].pose;
    ck_assert(wend_append_motion(input, ARC(-3, 3)) && wend_append_motion(input, LINE(-2)));
    wend_trajectory *path = optimized(open_smoother(CAR, "", OPEN_FLOOR), input);
    ck_assert(!same_path(path, input) && stops_of(path) == 1);
    uint32_t stop = wend_next_stop(path->states, path->count, 0);
    ck_assert_double_eq(wend_pose_distance(path->states[stop].pose, cusp), 0);
    for (const wend_state *at = path->states + 1; at < path->states + path->count; at++) {
        wend_motion step = wend_arc_between(at[-1].pose, at->pose);
        ck_assert_double_le(fabs(step.turn), 1.005 * fabs(step.forward));
    }
}
END_TEST

START_TEST(a_polygon_is_driven_without_a_stop)
{
    const struct {
        const char *robot;
        const wend_trajectory *path;
    } cases[] = {
        {DIFFERENTIAL, PATH(POSE(2, 2, 0), LINE(4), PIVOT(QUARTER), LINE(4), PIVOT(-2.2), LINE(3))},
        {DIFFERENTIAL, PATH(POSE(12, 8, 0), LINE(-4), PIVOT(1), LINE(-0.3), PIVOT(-0.6), LINE(-3))},
        {HOLONOMIC, PATH(POSE(2, 2, 0), LINE(4), STRAFE(4), PIVOT(0.5), LINE(3))},
        {DISC, PATH(POSE(2, 2, 0), LINE(1), STRAFE(0.2), LINE(0.2), STRAFE(0.2), LINE(3))},
    };
    ck_assert_uint_ge(stops_of(cases[_i].path), 3);
    wend_trajectory *path =
        optimized(open_smoother(cases[_i].robot, "", OPEN_FLOOR), cases[_i].path);
    ck_assert_uint_eq(stops_of(path), 0);
    ck_assert_double_lt(length_of(path), length_of(cases[_i].path));
}
END_TEST

START_TEST(a_corner_is_rounded_as_far_as_there_is_room)
{
    /* An L-shaped passage for a disc of 0.25 m: first with 0.1 m to spare a side, then 2 mm. */
    const char *robot = "{drive: differential, radius: 0.25, " LIMITS "}";
    const double half_widths[] = {0.35, 0.252};
    double half = half_widths[_i];
    wend_stack *stack = open_smoother(
        robot, "",
        format("bounds: [0, 0, %g, 8]\nobstacles: [[[0, %g], [%g, %g], [%g, 8], [0, 8]]]", 6 + half,
               2 + half, 6 - half, 2 + half, 6 - half));
    wend_trajectory *path = optimized(stack, PATH(POSE(2, 2, 0), LINE(4), PIVOT(QUARTER), LINE(4)));
    ck_assert_uint_eq(stops_of(path), _i == 0 ? 0 : 2);
    ck_assert_double_gt(gap_of(stack, path), 0);
}
END_TEST

START_TEST(rounding_can_be_switched_off)
{
    wend_trajectory *input = PATH(POSE(2, 2, 0), LINE(4), PIVOT(QUARTER), LINE(4));
    ck_assert(same_path(
        optimized(open_smoother(DIFFERENTIAL, "corner_reach: 0", OPEN_FLOOR), input), input));
}
END_TEST

START_TEST(a_polygon_is_quicker_once_rounded)
{
    wend_trajectory *input = PATH(POSE(2, 2, 0), LINE(4), PIVOT(QUARTER), LINE(4));
    wend_trajectory *round = optimized(open_smoother(DIFFERENTIAL, "", OPEN_FLOOR), input);
    wend_trajectory *timed =
        optimized(open_chain(DIFFERENTIAL, "speed_profile", "", OPEN_FLOOR), round);
    /* Less than the two lines would take even with no corner between them. */
    ck_assert_double_lt(timed->states[timed->count - 1].time, 8 + 1 / 0.8);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, a_slalom_is_evened_out, 0, WEND_COUNT(ROBOTS));
    tcase_add_test(tests, the_weights_trade_smoothness_for_closeness);
    tcase_add_test(tests, cusps_and_the_turning_radius_are_kept);
    tcase_add_loop_test(tests, a_polygon_is_driven_without_a_stop, 0, 4);
    tcase_add_loop_test(tests, a_corner_is_rounded_as_far_as_there_is_room, 0, 2);
    tcase_add_test(tests, rounding_can_be_switched_off);
    tcase_add_test(tests, a_polygon_is_quicker_once_rounded);
}

#include "optimizing.h"

static const char *const ROBOTS[] = {CAR, DIFFERENTIAL, HOLONOMIC};
static const double QUARTER = WEND_PI / 2;

/* From (3, 3) to (13, 3), by way of y = 9. */
static wend_trajectory *detour(void)
{
    wend_motion left = ARC(1.5 * QUARTER, QUARTER), right = ARC(1.5 * QUARTER, -QUARTER);
    return PATH(POSE(3, 3, 0), left, LINE(3), right, LINE(4), right, LINE(3), left);
}

START_TEST(a_needless_detour_becomes_a_line)
{
    wend_stack *stack = open_chain(ROBOTS[_i], "shortcut", "", OPEN_FLOOR);
    assert_near(length_of(optimized(stack, detour())), 10, 1e-6);
}
END_TEST

START_TEST(a_disc_comes_near_the_taut_string_round_a_post)
{
    /* Two tangents and an arc, round a circle of both radii. */
    double radius = 1 + 0.25;
    double taut = 2 * sqrt(5 * 5 - radius * radius) + 2 * radius * asin(radius / 5);
    wend_stack *stack = open_chain(DISC, "shortcut", "", OPEN_FLOOR "circles: [[8, 3, 1]]");
    double length = length_of(optimized(stack, detour()));
    ck_assert(length >= taut && length < 1.01 * taut);
}
END_TEST

START_TEST(needless_cusps_go)
{
    wend_trajectory *input = PATH(POSE(3, 3, 0), LINE(4), LINE(-2), LINE(5));
    wend_trajectory *path = optimized(open_chain(CAR, "shortcut", "", OPEN_FLOOR), input);
    ck_assert_uint_eq(stops_of(path), 0);
    assert_near(length_of(path), 7, 1e-6);
}
END_TEST

START_TEST(reversing_is_paid_for)
{
    /* A loop forward that ends 2 m behind its start. */
    wend_motion half = ARC(1.1 * WEND_PI, WEND_PI);
    wend_trajectory *input = PATH(POSE(8, 3, 0), half, LINE(2), half);
    wend_stack *dear = open_chain(CAR, "{plugin: shortcut, reverse_cost: 1000}", "", OPEN_FLOOR);
    assert_near(length_of(optimized(open_chain(CAR, "shortcut", "", OPEN_FLOOR), input)), 2, 1e-6);
    ck_assert(same_path(optimized(dear, input), input));
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, a_needless_detour_becomes_a_line, 0, WEND_COUNT(ROBOTS));
    tcase_add_test(tests, a_disc_comes_near_the_taut_string_round_a_post);
    tcase_add_test(tests, needless_cusps_go);
    tcase_add_test(tests, reversing_is_paid_for);
}

/* The shipped stacks, as they are. */
#include "support/support.h"

static const struct {
    const char *name;
    double width;
} STACKS[] = {{"differential", 0.5}, {"holonomic", 0.6}, {"jackal", 0.43}, {"ackermann", 0.6}};

/* A wall across a room, with a doorway that starts at `y`. */
static const char *doorway(double y, double width)
{
    return format(
        "bounds: [0, 0, 8, 5]\nobstacles:\n  - [[3.9, 0], [4.1, 0], [4.1, %g], [3.9, %g]]\n"
        "  - [[3.9, %g], [4.1, %g], [4.1, 5], [3.9, 5]]",
        y, y, y + width, y + width);
}

/* The doorway's place against the grid changes from case to case. */
static struct trial *try_doorway(int index, double spare)
{
    int place = index / 4;
    wend_stack *stack = open_stack(format("extends: %s", STACKS[index % 4].name),
                                   doorway(2.2 + 0.017 * place, STACKS[index % 4].width + spare));
    return drive_to(stack, POSE(1, 1, 1), POSE(6.5, 4, -0.5));
}

START_TEST(a_doorway_with_five_centimetres_to_spare_on_each_side_is_passed)
{
    struct trial *trial = try_doorway(_i, 0.1);
    assert_ok(trial->status, trial->error);
    ck_assert_uint_eq(trial->feedback.recoveries, 0);
}
END_TEST

START_TEST(a_doorway_two_centimetres_too_narrow_is_refused)
{
    struct trial *trial = try_doorway(_i, -0.02);
    assert_status(trial->status, WEND_NO_PATH, trial->error);
    ck_assert_double_lt(end_of(trial).x, 2);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, a_doorway_with_five_centimetres_to_spare_on_each_side_is_passed, 0,
                        12);
    tcase_add_loop_test(tests, a_doorway_two_centimetres_too_narrow_is_refused, 0, 4);
}

/* Files that a release wrote stand for those that its users keep, so they are never made anew.
 * A later algorithm may answer differently; what was stored must read the same. */
#include "support/support.h"

#include <unistd.h>

static const struct {
    const char *arguments, *output;
} READINGS[] = {
    {"map 1.0/room.yaml", "shapes:    2"},
    {"map 1.0/cells.yaml", "89 free, 7 occupied, 0 unknown"},
    {"map 1.0/ramp.ply", "23 x 21 cells of 0.25 m\norigin:    (-1.875, -1.875)"},
    {"map 1.0/ramp.ply", "points:    48"},
    {"drive 1.0/stack.yaml --map 1.0/room.yaml --start 0.5,0.5,0 --goal 1.5,0.5", "arrived"},
    {"drive 1.0/driven/resolved/1.yaml --map 1.0/room.yaml --start 0.5,0.5,0 --goal 1.5,0.5",
     "arrived"},
    {"compare 1.0/plan-suite.yaml --planner grid_astar --out results", "1/1"},
    {"compare 1.0/drive-suite.yaml --stack 1.0/stack.yaml --out results", "1/1"},
    {"report 1.0/planned --out results", "grid_astar     1/1      0.007"},
    {"report 1.0/driven --out results", "1.800     1.017"},
    {"replay 1.0/plan.wend", "recorded: path of 1.50 m; it took 0.16 ms"},
    {"replay 1.0/drive.wend --report drive.html", "recorded: after 1.6 s and 1.02 m, arrived"},
};

START_TEST(what_a_release_stored_still_opens)
{
    ck_assert_int_eq(symlink(STORED_FOLDER "/1.0", "1.0"), 0);
    struct run run = run_wend("%s", READINGS[_i].arguments);
    ck_assert_msg(run.exit_status == 0 || run.exit_status == 1, "%s", run.err);
    assert_contains(run.out, READINGS[_i].output);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, what_a_release_stored_still_opens, 0, WEND_COUNT(READINGS));
}

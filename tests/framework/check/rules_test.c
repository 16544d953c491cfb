/* Each flaw fails its own rule, and no other. */
#include "checking.h"

#define ODD_FOLDER FIXTURE_FOLDER "/odd"

/* The rules are exports, descriptor, defaults, lifecycle, two instances at once, repeatability,
 * deadline, cancellation and valid output. */
static const struct {
    const char *plugin, *flaw, *outcomes, *remark;
} FLAWS[] = {
    {"planner", "none", "ppppppppp", "gave up on some goals"},
    {"optimizer", "none", "ppppppppp", "without asking should_stop"},
    {"controller", "none", "ppppppppp", ""},
    {"layer", "none", "pppppppnp", "a layer is never told to stop"},
    {"simulator", "none", "ppppppppp", ""},
    {"localizer", "none", "pppppppnp", ""},
    {"recovery", "prints", "pppppppnp", ""},
    {"reader", "none", "ppppppnnp", "on bad files alone"},

    {"unexplained", "none", "pFpppppnp", "\"flaw\" needs one line of help"},
    {"boastful", "none", "pFpppppnp", "a capability that its kind does not have"},
    {"'two\nlines'", "none", "pFpppppnp", "recovery two?lines\n"},

    {"out_of_range", "none", "psFssssss", "\"gain\" must be from 0 to 1, not 7"},
    {"recovery", "refuses_cars", "ppFssssss", "needs a turning gain"},

    {"recovery", "keeps_a_file", "pppFpppnp", "open files behind: 1 for each"},
    {"recovery", "keeps_a_thread", "pppFpppnp", "running threads behind: 1 for each"},
    {"recovery", "extends_anything", "pppFpppnp", "whatever the id"},
#ifndef WEND_SANITIZED /* whose allocator keeps no figures */
    {"recovery", "keeps_memory", "pppFpppnp", "allocated bytes"},
#endif
    {"layer", "crashes_once_used", "pppFFFFnF", "it crashed in destroy: Aborted"},
    {"simulator", "only_says_it_simulates", "pppFFFFFF", "lacks simulator/1"},

    {"planner", "shares_its_start", "ppppFpppp", "none in globals"},

    {"planner", "never_repeats_itself", "pppppFppp", "two new instances"},
    {"planner", "never_forgets", "pppppFppp", "told to start afresh"},

    {"planner", "ignores_the_deadline", "ppppppFpp", "after its deadline"},
    {"optimizer", "stops_halfway", "ppppppFpp", "at its deadline, the path does not end"},
    {"simulator", "has_no_watchdog", "ppppppFpp", "within watchdog_s"},
    {"planner", "spins_in_the_maze", "ppppppFFp", "it hung in plan"},

    {"planner", "ignores_cancelling", "pppppppFp", "after it was cancelled"},
    {"planner", "calls_cancelling_a_timeout", "pppppppFp", "where should_stop said cancelled"},
    {"planner", "crashes_when_cancelled", "pppppppFp", " in plan"},
    {"planner", "exits_when_cancelled", "pppppppFp", "ended the process in plan, with status 0"},
    {"planner", "sleeps_when_cancelled", "pppppppFp", "it hung in plan, and was ended after 1 s"},
    {"controller", "never_stops", "pppppppFp", "WEND_CONTROL_STOP_GENTLY"},
    {"simulator", "has_no_brakes", "pppppppFp", "after stop"},
    {"simulator", "has_no_emergency_stop", "pppppppFp", "emergency stop"},

    {"planner", "slides_through_walls", "ppppppppF", "for a goal behind a wall, the path"},
    {"planner", "never_finds_a_path", "ppppppppF", "straight ahead, plan answered no_path"},
    {"optimizer", "leaves_its_window", "ppppppppF", "outside its window"},
    {"controller", "divides_by_zero", "ppppppppF", "not finite"},
    {"controller", "stands_still", "ppppppppF", "got nowhere"},
    {"layer", "paints_outside", "pppppppnF", "cell (0, 0) was painted, outside"},
    {"layer", "lowers_costs", "pppppppnF", "shade lowered a cost"},
    {"layer", "shades_lethal", "pppppppnF", "only mark may"},
    {"layer", "changes_in_secret", "pppppppnF", "advance did not report it"},
    {"simulator", "stamps_the_future", "ppppppppF", "ahead of its clock"},
    {"simulator", "sends_empty_frames", "ppppppppF", "a sensor frame has no values"},
    {"simulator", "has_no_lens", "ppppppppF", "a sensor frame needs focal lengths"},
    {"simulator", "drives_backward", "ppppppssF", "does not follow a command"},
    {"localizer", "mixes_up_frames", "pppppppnF", "does not say it is lost"},
    {"recovery", "never_ends", "pppppppnF", "not done after 120 s"},
    {"reader", "claims_too_much", "ppppppnnF", "not 1000"},
    {"reader", "names_no_file", "ppppppnnF", "a sentence that names it"},
};

START_TEST(a_flaw_fails_its_rule_and_the_rest_still_run)
{
    bool hangs = strstr(FLAWS[_i].remark, "hung");
    struct run run = run_wend("check " BROKEN " --plugin %s --set flaw=%s%s", FLAWS[_i].plugin,
                              FLAWS[_i].flaw, hangs ? " --hang-limit 1" : "");
    assert_outcomes(run, FLAWS[_i].outcomes);
    assert_contains(run.out, FLAWS[_i].remark);
}
END_TEST

static const char *const LIBRARIES[][3] = {
    {FIXTURE_FOLDER "/broken/exposed.so", "Fppppppnp", "it also exports recover"},
    {ODD_FOLDER "/foreign.so", "Fssssssss", "does not export wend_plugin_entry"},
    {ODD_FOLDER "/half_linked.so", "Fssssssss", "undefined symbol: vendor_function"},
    {ODD_FOLDER "/next_major.so", "pFsssssss", "built for ABI 2.0"},
    {"cut.so", "Fssssssss", "it is cut short"},
};

START_TEST(a_library_that_is_badly_built_fails_the_first_rules)
{
    write_bytes("cut.so", read_file(BROKEN), 5000);
    struct run run = run_wend("check %s", LIBRARIES[_i][0]);
    assert_outcomes(run, LIBRARIES[_i][1]);
    assert_contains(run.out, LIBRARIES[_i][2]);
}
END_TEST

static const char *const MISUSES[][2] = {
    {"gone.so", "gone.so"},
    {"text.so", "text.so: is not a shared library"},
    {BROKEN " --plugin planer", "holds no plugin \"planer\", but planner, optimizer"},
    {BROKEN " --plugin layer --set flow=1", "did you mean \"flaw\"?"},
    {BROKEN " --plugin layer --robot tractor", "tractor"},
    {BROKEN " --plugin reader --map gone.txt", "gone.txt: there is no such file"},
};

START_TEST(bad_usage_is_not_blamed_on_the_plugin)
{
    write_file("text.so", "not a library");
    struct run run = run_wend("check %s", MISUSES[_i][0]);
    ck_assert_int_eq(run.exit_status, 2);
    assert_contains(run.err, MISUSES[_i][1]);
    ck_assert(!strstr(run.out, "FAIL"));
}
END_TEST

START_TEST(a_reader_has_to_read_the_map_that_it_is_given)
{
    write_file("good.txt", "a floor");
    write_file("bad.txt", "a wall");
    struct run run = run_wend("check " BROKEN " --plugin reader --map good.txt");
    assert_outcomes(run, "ppppppnnp");
    run = run_wend("check " BROKEN " --plugin reader --map bad.txt");
    assert_outcomes(run, "ppppppnnF");
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, a_flaw_fails_its_rule_and_the_rest_still_run, 0, WEND_COUNT(FLAWS));
    tcase_add_loop_test(tests, a_library_that_is_badly_built_fails_the_first_rules, 0,
                        WEND_COUNT(LIBRARIES));
    tcase_add_loop_test(tests, bad_usage_is_not_blamed_on_the_plugin, 0, WEND_COUNT(MISUSES));
    tcase_add_test(tests, a_reader_has_to_read_the_map_that_it_is_given);
}

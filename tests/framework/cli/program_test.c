#include "host/locations.h"
#include "support/support.h"

#include <jansson.h>

#define QUERY "ackermann --map demo --start 2,2,0 "

static json_t *json_of(const char *text)
{
    json_error_t error;
    json_t *json = json_loads(text, 0, &error);
    ck_assert_msg(json, "%s in %s", error.text, text);
    return json;
}

static double number_in(json_t *rows, size_t row, size_t column)
{
    return json_number_value(json_array_get(json_array_get(rows, row), column));
}

START_TEST(every_example_in_the_help_runs)
{
    static const char *const commands[] = {"",    "plan",       "drive",   "compare",
                                           "map", "primitives", "plugins", "describe"};
    for (size_t i = 0; i < WEND_COUNT(commands); i++) {
        struct run help = run_wend("%s --help", commands[i]);
        const char *line = strstr(help.out, "Examples:");
        ck_assert(help.exit_status == 0 && line && strstr(line, "\n  wend "));
        while ((line = strstr(line, "\n  wend "))) {
            line += strlen("\n  wend ");
            struct run example = run_wend("%.*s", (int)strcspn(line, "\n"), line);
            ck_assert_msg(example.exit_status == 0 && *example.out, "%.60s: %s", line, example.err);
        }
    }
}
END_TEST

START_TEST(a_plan_prints_its_record_with_the_exact_start_and_goal)
{
    write_file("far.yaml", "bounds: [4484378790, -20, 4484378810, 0]");
    struct run run = run_wend("plan ackermann --map far.yaml --start 4484378795.123456,-15,-0.5 "
                              "--goal x=4484378805,y=-5,yaw=90deg --json");
    ck_assert_int_eq(run.exit_status, 0);
    assert_contains(run.out, "\"path\": [[4484378795.123456, -15.000000, -0.500000], ");
    assert_contains(run.out, "[4484378805.000000, -5.000000, 1.570796]]}\n");
    json_t *record = json_of(run.out);
    const char *status = NULL;
    double time = 0, prepare = 0, length = 0;
    ck_assert_int_eq(json_unpack(record, "{ss sF sF sF}", "status", &status, "time_s", &time,
                                 "prepare_s", &prepare, "length_m", &length),
                     0);
    ck_assert(strcmp(status, "ok") == 0 && time > 0 && prepare > 0 && length > 14);
    json_decref(record);
}
END_TEST

START_TEST(a_trace_is_evenly_spaced_even_at_a_slow_control_rate)
{
    struct run run =
        run_wend("drive " QUERY "--goal 5,2 7,2,0 --set navigator.control_rate=8 --json");
    json_t *record = json_of(run.out), *trace = json_object_get(record, "trace");
    ck_assert(run.exit_status == 0 && number_in(trace, 0, 0) == 0 && number_in(trace, 0, 1) == 2);
    for (size_t i = 1; i < json_array_size(trace); i++)
        assert_near(number_in(trace, i, 0) - number_in(trace, i - 1, 0), 0.125 / 3, 2e-6);
    assert_near(number_in(trace, json_array_size(trace) - 1, 1), 7, 0.1);
    json_decref(record);
}
END_TEST

START_TEST(a_blocked_goal_is_skipped_only_on_request)
{
    ck_assert_int_eq(run_wend("drive " QUERY "--goal -5,2 4,2").exit_status, 1);
    struct run run = run_wend("drive " QUERY "--goal -5,2 4,2 --skip-blocked");
    ck_assert_int_eq(run.exit_status, 0);
    assert_contains(run.err, "skipping a waypoint");
    ck_assert_int_eq(run_wend("drive " QUERY "--goal 4,2 -5,2 --skip-blocked").exit_status, 1);
}
END_TEST

static const struct {
    const char *words;
    int exit_status;
    const char *sentence;
} FAILURES[] = {
    {"plan " QUERY "--goal 9,5,0", 1, "goal (9.00, 5.00) is blocked"},
    {"drive " QUERY "--goal 9,5,0", 1, "goal (9.00, 5.00) is blocked"},
    {"plan " QUERY "--goal -1,-2", 1, "is off the map"},
    {"plan ackermann --map split.yaml --start 2,2,0 --goal 15,2,0", 1, "the goal is unreachable"},
    {"drive ackermann --map open.yaml --world split.yaml --start 2,2,0 --goal 15,2,0", 1,
     "the robot hit something"},
    {"drive " QUERY "--goal 15,9 --time-limit 2", 1, "not reached in 2 s"},
    {"plan " QUERY "--goal 3,4,5,6", 2, "--goal \"3,4,5,6\" is not a pose"},
    {"plan " QUERY "--goal nan,4", 2, "is not a pose"},
    {"plan " QUERY, 2, "plan needs --goal POSE"},
    {"plan " QUERY "--goal", 2, "--goal needs a POSE"},
    {"plan " QUERY "--goal 5,2 --pictrue a.svg", 2, "did you mean --picture?"},
    {"plan " QUERY "--goal 5,2 --picture a.jpg", 2, "must end in .svg or .png"},
    {"plan " QUERY "--goal 5,2 --picture nowhere/a.svg", 2, "nowhere/a.svg: cannot be written"},
    {"plan " QUERY "--goal 5,2 --planner nope", 2, "--planner: no planner is called \"nope\""},
    {"plan " QUERY "--goal 5,2 --planner rogue", 2, "does not support a goal without a heading"},
    {"plan " QUERY "--goal 5,2 --set robot.max_sped=1", 2, "did you mean \"max_speed\"?"},
    {"plan " QUERY "--goal 5,2 --json >/dev/full", 2, "cannot be written"},
    {"plan ackermann --map gone.yaml --start 2,2 --goal 5,2", 2, "gone.yaml: cannot be read"},
    {"drive " QUERY "--goal 5,2 --set controller=null", 2, "needs a \"controller\""},
    {"drive " QUERY "--goal 5,2 --set driver=flaky", 2, "does not support ackermann robots"},
    {"describe hybrid_astra", 2, "did you mean \"hybrid_astar\"?"},
    {"paln", 2, "did you mean \"plan\"?"},
};

START_TEST(a_failure_is_one_sentence_and_the_right_exit_status)
{
    write_file("open.yaml", OPEN_FLOOR);
    write_file("split.yaml", OPEN_FLOOR "obstacles: [[[10, 0], [10.1, 0], [10.1, 12], [10, 12]]]");
    struct run run = run_wend("%s", FAILURES[_i].words);
    assert_contains(run.err, FAILURES[_i].sentence);
    ck_assert_int_eq(run.exit_status, FAILURES[_i].exit_status);
    ck_assert_ptr_eq(strchr(run.err, '\n'), run.err + strlen(run.err) - 1);
}
END_TEST

START_TEST(a_failed_plan_still_has_a_record_and_a_picture)
{
    struct run run = run_wend("plan " QUERY "--goal 9,5,0 --json --picture a.svg");
    assert_contains(run.out, "\"status\": \"goal_blocked\"");
    assert_contains(read_file("a.svg"), "</svg>");
}
END_TEST

START_TEST(plugins_lists_what_loads_and_warns_of_what_does_not)
{
    setenv("WEND_PLUGIN_PATH", FIXTURE_FOLDER "/odd", 1);
    struct run run = run_wend("plugins");
    ck_assert(run.exit_status == 0 && strstr(run.out, "other_sizes") &&
              !strstr(run.out, "next_major"));
    assert_contains(run.err, "next_major.so: built for ABI 2.0");
}
END_TEST

START_TEST(every_bundled_plugin_describes_itself_with_help_for_each_parameter)
{
    const char **files = list_folder(test_arena(), shipped_plugin_folder(), ".so");
    ck_assert_ptr_nonnull(*files);
    for (; *files; files++) {
        const char *name = name_from_path(test_arena(), *files);
        struct run run = run_wend("describe %s", name);
        ck_assert_msg(run.exit_status == 0 && strstr(run.out, name) == run.out &&
                          !strstr(run.out, "  \n"),
                      "%s", name);
    }
    assert_contains(run_wend("describe inflation").out,
                    "decay: exponential  (linear | exponential | reciprocal)");
    assert_contains(run_wend("describe sim").out, "\n  isolate:");
    assert_contains(run_wend("describe sim --markdown").out, "\n| `isolate` | ");
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, a_blocked_goal_is_skipped_only_on_request);
    tcase_add_test(tests, every_example_in_the_help_runs);
    tcase_add_test(tests, a_plan_prints_its_record_with_the_exact_start_and_goal);
    tcase_add_test(tests, a_trace_is_evenly_spaced_even_at_a_slow_control_rate);
    tcase_add_loop_test(tests, a_failure_is_one_sentence_and_the_right_exit_status, 0,
                        WEND_COUNT(FAILURES));
    tcase_add_test(tests, a_failed_plan_still_has_a_record_and_a_picture);
    tcase_add_test(tests, plugins_lists_what_loads_and_warns_of_what_does_not);
    tcase_add_test(tests, every_bundled_plugin_describes_itself_with_help_for_each_parameter);
}

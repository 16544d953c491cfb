#include "host/locations.h"
#include "support/support.h"

#include <jansson.h>

#define HEAD "robot: " DISC "\nmap: ../maps/open.yaml\ntime_limit: 0.1\ncases:\n"
#define CASE "  - {id: a, start: [2, 6, 0], goal: [18, 6, 0]"

static const char *write_suite(const char *text)
{
    write_file("maps/open.yaml", OPEN_FLOOR);
    write_file("maps/post.yaml", OPEN_FLOOR "circles: [[10, 6, 1]]");
    return write_file("suites/s.yaml", text);
}

/* One key of every record, as JSON, with a space after each. */
static const char *column(const char *path, const char *key)
{
    const char *all = "";
    for (const char *line = read_file(path); *line; line = strchr(line, '\n') + 1) {
        json_t *record = json_loadb(line, strcspn(line, "\n"), 0, NULL);
        char *value = json_dumps(json_object_get(record, key), JSON_ENCODE_ANY);
        ck_assert_msg(value, "no \"%s\" in %.200s", key, line);
        all = format("%s%s ", all, value);
        free(value);
        json_decref(record);
    }
    return all;
}

START_TEST(contenders_take_turns_and_every_path_is_checked)
{
    write_suite(HEAD CASE "}\n  - {id: 'b \"<x>', map: ../maps/post.yaml, resolution: 0.1, start: "
                          "[2, 6], goal: [18, 6, 0]}");
    struct run run = run_wend("compare suites/s.yaml --planner rogue --planner hybrid_astar --set "
                              "planning.time_limit=9 --out deep/out");
    ck_assert_int_eq(run.exit_status, 0);
    ck_assert_str_eq(column("deep/out/results.jsonl", "stack"),
                     "\"rogue\" \"hybrid_astar\" \"rogue\" \"hybrid_astar\" ");
    ck_assert_str_eq(column("deep/out/results.jsonl", "status"),
                     "\"ok\" \"ok\" \"invalid\" \"ok\" ");
    assert_contains(column("deep/out/results.jsonl", "case"), "\"b \\\"<x>\"");
    ck_assert(strstr(run.out, " 1/2 ") && strstr(run.out, " 2/2 "));
}
END_TEST

START_TEST(paths_do_not_depend_on_the_number_of_jobs)
{
    for (int jobs = 1; jobs <= 3; jobs += 2)
        ck_assert_int_eq(
            run_wend("compare demo-plan --stack ackermann --seeds 2 --jobs %d --out %d", jobs, jobs)
                .exit_status,
            0);
    ck_assert(strcmp(column("1/results.jsonl", "path"), column("3/results.jsonl", "path")) == 0);
    assert_contains(column("3/results.jsonl", "seed"), "0 1 0 1 ");
}
END_TEST

static const char *const FATES[][2] = {{"crash", "\"crashed\" \"crashed\" "},
                                       {"hang", "\"timeout\" \"timeout\" "}};

START_TEST(a_planner_that_crashes_or_hangs_costs_one_trial)
{
    struct run run =
        run_wend("compare %s --planner rogue --set planner.fault=%s --seeds 2 --jobs 2 --out out",
                 write_suite(HEAD CASE "}"), FATES[_i][0]);
    ck_assert_int_eq(run.exit_status, 0);
    ck_assert_str_eq(column("out/results.jsonl", "status"), FATES[_i][1]);
    assert_contains(run.out, "0/2     100.000");
}
END_TEST

START_TEST(a_drive_suite_imposes_its_robot_and_its_world)
{
    write_suite("task: drive\nrobot: " DIFFERENTIAL
                "\nmap: ../maps/open.yaml\nlidar: {beams: 8}\ncases:\n" CASE
                "}\n  - {id: b, world: ../maps/post.yaml, start: [2, 6, 0], goal: [18, 6]}");
    ck_assert_int_eq(run_wend("compare suites/s.yaml --stack ackermann --out out").exit_status, 0);
    ck_assert_str_eq(column("out/results.jsonl", "status"), "\"ok\" \"collided\" ");
}
END_TEST

START_TEST(earlier_results_are_kept)
{
    write_file("out/results.jsonl", "precious");
    struct run run = run_wend("compare %s --planner rogue --out out", write_suite(HEAD CASE "}"));
    assert_contains(run.err, "out/results.1.jsonl");
    ck_assert_str_eq(read_file("out/results.1.jsonl"), "precious");
}
END_TEST

static const char *const BAD_SUITES[][2] = {
    {HEAD CASE ", gaol: [1, 1]}",
     "s.yaml:5:49: unknown key \"gaol\" for a case; did you mean \"goal\"?"},
    {HEAD CASE "}\n" CASE "}", "s.yaml:6:10: the id \"a\" is already taken on line 5"},
    {HEAD CASE ", map: gone.yaml}", "s.yaml:5:54: there is no file suites/gone.yaml"},
    {HEAD CASE ", map: s.yaml}", "a ROS map needs \"image\""},
    {HEAD "  - {id: a, start: [1], goal: [1, 1]}", "s.yaml:5:20: \"start\" must be [x, y]"},
    {HEAD, "a suite needs \"cases\""},
    {"task: drive\n" HEAD CASE "}", "takes a whole --stack"},
};

START_TEST(a_bad_suite_is_refused_and_writes_nothing)
{
    struct run run =
        run_wend("compare %s --planner rogue --out out", write_suite(BAD_SUITES[_i][0]));
    assert_contains(run.err, BAD_SUITES[_i][1]);
    ck_assert(run.exit_status == 2 && !is_file("out/results.jsonl"));
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, contenders_take_turns_and_every_path_is_checked);
    tcase_add_test(tests, paths_do_not_depend_on_the_number_of_jobs);
    tcase_add_loop_test(tests, a_planner_that_crashes_or_hangs_costs_one_trial, 0,
                        WEND_COUNT(FATES));
    tcase_add_test(tests, a_drive_suite_imposes_its_robot_and_its_world);
    tcase_add_test(tests, earlier_results_are_kept);
    tcase_add_loop_test(tests, a_bad_suite_is_refused_and_writes_nothing, 0,
                        WEND_COUNT(BAD_SUITES));
}

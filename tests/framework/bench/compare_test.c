#include "comparing.h"

START_TEST(every_contender_gets_every_case_and_every_path_is_checked)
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
    assert_same_trials("1", "3");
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
    assert_contains(run.out, "0/2        100     100    failed");
}
END_TEST

START_TEST(a_drive_suite_imposes_its_robot_and_its_world)
{
    write_suite(
        "task: drive\nrobot: " DIFFERENTIAL
        "\nmap: ../maps/open.yaml\nlidar: {beams: 8}\ncases:\n" CASE
        "}\n  - {id: b, world: ../maps/post.yaml, start: [2, 6, 0], goal: [18, 6]}"
        "\n  - {id: c, world: ../maps/post.yaml, start: [7, 7.75, 0], goal: [13, 7.75, 0]}");
    ck_assert_int_eq(run_wend("compare suites/s.yaml --stack ackermann --out out").exit_status, 0);
    ck_assert_str_eq(column("out/results.jsonl", "status"), "\"ok\" \"collided\" \"ok\" ");

    /* Case c passes the post, which is only in the true world, by 7.75 - 7 - 0.25 m. */
    double clearance = 0;
    const char *clearances = column("out/results.jsonl", "clearance_m");
    ck_assert(strncmp(clearances, "1 0 ", 4) == 0 && wend_scan_number(clearances + 4, &clearance));
    assert_near(clearance, 0.5, 0.02);
}
END_TEST

START_TEST(earlier_results_are_kept)
{
    write_file("out/results.jsonl", "precious");
    struct run run = run_wend("compare %s --planner rogue --out out", write_suite(HEAD CASE "}"));
    assert_contains(run.err, "out/earlier.1");
    ck_assert_str_eq(read_file("out/earlier.1/results.jsonl"), "precious");

    const char *first = read_file("out/results.jsonl");
    expect_exit(0, run_wend("compare suites/s.yaml --planner rogue --out out"));
    ck_assert(strcmp(read_file("out/earlier.2/results.jsonl"), first) == 0);
    expect_exit(0, run_wend("report out/earlier.2"));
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

static const char *const BAD_COMMANDS[][2] = {
    {"", "either a SUITE, or --map MAP with --random N"},
    {"demo-plan --random 3", "either a SUITE"},
    {"demo-plan --map demo", "--map goes with --random"},
    {"demo-plan --shard 0/2", "I from 1 to N"},
    {"demo-plan --shard 3/2", "I from 1 to N"},
    {"demo-plan --sweep planner.fault", "a sweep is KEY=A,B,C"},
    {"demo-plan --sweep planner.fault=none,", "a sweep is KEY=A,B,C"},
    {"demo-plan --sweep planner.falt=none", "did you mean \"fault\"?"},
    {"demo-plan --baseline nowhere", "nowhere/run.json"},
    {"--map tiny.yaml --random 1", "tiny.yaml: found no room"},
};

START_TEST(a_bad_command_is_refused_and_writes_nothing)
{
    write_file("tiny.yaml", "bounds: [0, 0, 0.4, 0.4]");
    struct run run = run_wend("compare %s --planner rogue --out out", BAD_COMMANDS[_i][0]);
    assert_contains(expect_exit(2, run).err, BAD_COMMANDS[_i][1]);
    ck_assert(!is_file("out/run.json"));
}
END_TEST

START_TEST(sweeps_make_a_grid_of_contenders)
{
    expect_exit(0, run_wend("compare %s --planner rogue --sweep planner.fault=none,mute --sweep "
                            "'robot.centre=[0,0],[0,5.25]' --out out",
                            write_suite(HEAD CASE "}")));
    assert_contains(column("out/results.jsonl", "stack"),
                    "\"rogue planner.fault=none robot.centre=[0,5.25]\" "
                    "\"rogue planner.fault=mute robot.centre=[0,0]\"");
    ck_assert_str_eq(column("out/results.jsonl", "status"),
                     "\"ok\" \"ok\" \"no_path\" \"no_path\" ");
    assert_contains(read_file("out/results.csv"), ",16,0.5,"); /* 12 - 6 - 5.25 - 0.25 m of room */
}
END_TEST

static void copy_file(const char *from, const char *to)
{
    wend_bytes bytes;
    wend_error error;
    assert_ok(wend_read_bytes(from, &bytes, &error), error);
    write_bytes(to, bytes.data, bytes.size);
    free(bytes.data);
}

START_TEST(two_libraries_of_one_name_are_told_apart)
{
    copy_file(FIXTURE_FOLDER "/rogues.so", "old/mine.so");
    copy_file(format("%s/grid_astar.so", shipped_plugin_folder()), "new/mine.so");
    expect_exit(0, run_wend("compare %s --planner old/mine.so --planner new/mine.so --set "
                            "planning.time_limit=9 --out out",
                            write_suite(HEAD CASE ", map: ../maps/post.yaml}")));
    ck_assert_str_eq(column("out/results.jsonl", "stack"), "\"old/mine.so\" \"new/mine.so\" ");
    ck_assert_str_eq(column("out/results.jsonl", "status"), "\"invalid\" \"ok\" ");
}
END_TEST

START_TEST(a_planner_does_not_beat_itself_on_any_measure_that_repeats)
{
    struct run run = run_wend("compare --map demo --random 10 --planner rrt_connect --planner "
                              "rrt_connect --seeds 2 --out out");
    assert_contains(run.out, "Against rrt_connect, rrt_connect-2 ");
    assert_contains(run.out, "no clear difference in success, ");
    assert_contains(run.out, "length, clearance, curvature or cusps.");
}
END_TEST

static const char *const ROBOTS[] = {"car", "cart", "car --set robot.reverse=false"};

/* A wall halves this map, so half of all pairs of free poses would not do. */
START_TEST(random_cases_are_solvable_and_saved_as_a_suite)
{
    write_file("halves.yaml", "bounds: [100, 50, 120, 62]\ncircles: [[105, 56, 1]]\n"
                              "obstacles: [[[110, 50], [110.1, 50], [110.1, 62], [110, 62]]]");
    struct run run = run_wend("compare --map halves.yaml --random 12 --robot %s --planner "
                              "hybrid_astar --set planning.time_limit=60 "
                              "--set tolerance.position=0.125 --out made",
                              ROBOTS[_i]);
    assert_contains(expect_exit(0, run).out, " 12/12 ");
    assert_contains(read_file("made/suite.yaml"), "\ntime_limit: 60\n");
    assert_contains(read_file("made/suite.yaml"), " position: 0.125\n");
    expect_exit(0, run_wend("compare made/suite.yaml --planner hybrid_astar --out again"));
    assert_same_trials("made", "again");
}
END_TEST

START_TEST(a_resolved_config_gives_the_same_paths)
{
    expect_exit(0, run_wend("compare demo-plan --stack differential --set planner.cusp_cost=7 "
                            "--set planning.time_limit=60 --out first"));
    const char *config = read_file("first/resolved/1.yaml");
    assert_contains(config, "cusp_cost: 7\n");
    assert_contains(config, "control_rate: ");
    expect_exit(0,
                run_wend("compare demo-plan --stack %s --set planning.time_limit=60 --out second",
                         write_file("differential.yaml", config)));
    assert_same_trials("first", "second");
    ck_assert(strcmp(read_file("second/resolved/1.yaml"), config) == 0);
}
END_TEST

START_TEST(a_resolved_config_finds_its_plugins_from_anywhere)
{
    copy_file(FIXTURE_FOLDER "/tally.so", "mine/lib/tally.so");
    write_file("mine/stack.yaml", "plugin_path: [lib]\nplanner: tally");
    unsetenv("WEND_PLUGIN_PATH");
    expect_exit(0, run_wend("compare demo-plan --stack mine/stack.yaml --out first"));
    expect_exit(0, run_wend("compare demo-plan --stack first/resolved/1.yaml --out second"));
}
END_TEST

START_TEST(memory_is_that_of_the_contender_alone)
{
    expect_exit(0,
                run_wend("compare %s --planner rogue --sweep world.resolution=0.01,0.2 --out out",
                         write_suite(HEAD CASE "}")));
    char *rest = NULL;
    double fine = strtod(column("out/results.jsonl", "peak_memory_mb"), &rest);
    double distance_field_mb = 2000.0 * 1200 * sizeof(float) / 1048576.0;
    ck_assert_double_gt(fine - strtod(rest, NULL), distance_field_mb);
}
END_TEST

START_TEST(each_contender_warms_up_once_off_the_record)
{
    write_suite(HEAD CASE "}");
    expect_exit(0, run_wend("compare suites/s.yaml --planner tally --planner tally --seeds 2 --set "
                            "record.plans=always --out out"));
    ck_assert_str_eq(column("out/results.jsonl", "counters"),
                     "{\"calls\": 2} {\"calls\": 2} {\"calls\": 3} {\"calls\": 3} ");
    const char **dumps = list_folder(test_arena(), "recordings", "");
    ck_assert(dumps[0] && dumps[1] && dumps[2] && dumps[3] && !dumps[4]);
}
END_TEST

START_TEST(names_stay_text)
{
    write_suite(HEAD "  - {id: \"=1+1; \\\"</script>\\n\", start: [2, 6, 0], goal: [18, 6, 0]}");
    write_file("@sum|>>>.yaml", "planner: rogue");
    expect_exit(0, run_wend("compare suites/s.yaml --stack '@sum|>>>.yaml' --out out"));
    assert_contains(read_file("out/results.csv"),
                    "\n\"'=1+1; \"\"</script>\n\",\"'@sum|>>>\",0,ok,");
    assert_contains(read_file("out/results.log"), "\n@sum%7C>>>\n");
    assert_contains(read_file("out/results.log"), "\n=1+1%3B \"</script>%0A; 0; 0; 1; ");
    ck_assert(strstr(read_file("out/report.html"), "\\\"\\u003c/script>"));
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, every_contender_gets_every_case_and_every_path_is_checked);
    tcase_add_test(tests, paths_do_not_depend_on_the_number_of_jobs);
    tcase_add_loop_test(tests, a_planner_that_crashes_or_hangs_costs_one_trial, 0,
                        WEND_COUNT(FATES));
    tcase_add_test(tests, a_drive_suite_imposes_its_robot_and_its_world);
    tcase_add_test(tests, earlier_results_are_kept);
    tcase_add_loop_test(tests, a_bad_suite_is_refused_and_writes_nothing, 0,
                        WEND_COUNT(BAD_SUITES));
    tcase_add_loop_test(tests, a_bad_command_is_refused_and_writes_nothing, 0,
                        WEND_COUNT(BAD_COMMANDS));
    tcase_add_test(tests, sweeps_make_a_grid_of_contenders);
    tcase_add_test(tests, two_libraries_of_one_name_are_told_apart);
    tcase_add_test(tests, a_planner_does_not_beat_itself_on_any_measure_that_repeats);
    tcase_add_loop_test(tests, random_cases_are_solvable_and_saved_as_a_suite, 0,
                        WEND_COUNT(ROBOTS));
    tcase_add_test(tests, a_resolved_config_gives_the_same_paths);
    tcase_add_test(tests, a_resolved_config_finds_its_plugins_from_anywhere);
    tcase_add_test(tests, memory_is_that_of_the_contender_alone);
    tcase_add_test(tests, each_contender_warms_up_once_off_the_record);
    tcase_add_test(tests, names_stay_text);
}

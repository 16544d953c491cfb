#include "replaying.h"

static const char *const PLANNERS[] = {"hybrid_astar", "ara_star", "rrt_connect", "rrt"};

START_TEST(a_dumped_plan_is_reproduced)
{
    assert_wend(0, "path of", PLAN "--planner %s --seed 7 --dump a.wend", PLANNERS[_i]);
    assert_reproduced("a.wend");
}
END_TEST

START_TEST(a_path_that_differs_in_one_bit_is_not_called_the_same)
{
    run_wend(PLAN "--dump a.wend");
    wend_bytes file = bytes_of("a.wend");
    file.data[file.size - 72] ^= 1;
    assert_wend(1, "the replay differs", "replay %s", forge(file));
}
END_TEST

START_TEST(it_needs_none_of_the_files_that_it_was_made_from)
{
    uint8_t mask[8 * 8] = {[3 * 8 + 3] = 100, [4 * 8 + 3] = 100};
    write_cell_map("in/mask.yaml", 0.5, 8, 8, mask);
    write_cell_map("in/map.yaml", 0.5, 8, 8, (uint8_t[8 * 8]){0});
    const char *moves = "resolution_m: 0.5\nnumberofangles: 4\ntotalnumberofprimitives: 8\n";
    for (int i = 0; i < 4; i++) {
        int x = (i == 0) - (i == 2), y = (i == 1) - (i == 3);
        double yaw = i * WEND_PI / 2;
        const char *tail = "additionalactioncostmult: 1\nintermediateposes: 2\n";
        moves = format("%sprimID: 0\nstartangle_c: %d\nendpose_c: %d %d %d\n%s0 0 %f\n%g %g %f\n"
                       "primID: 1\nstartangle_c: %d\nendpose_c: 0 0 %d\n%s0 0 %f\n0 0 %f\n",
                       moves, i, x, y, i, tail, yaw, x * 0.5, y * 0.5, yaw, i, (i + 1) % 4, tail,
                       yaw, yaw + WEND_PI / 2);
    }
    write_file("in/moves.mprim", moves);
    write_file("in/robot.yaml", "{drive: differential, radius: 0.1}");
    write_file("in/stack.yaml", "robot: robot.yaml\n"
                                "layers: [static, {plugin: keepout, mask: mask.yaml}]\n"
                                "planner: {plugin: ara_star, primitive_file: moves.mprim}");
    assert_wend(0, "path of",
                "plan in/stack.yaml --map in/map.yaml --start 0.75,1.75,0 --goal 3.25,1.75,0 "
                "--dump a.wend");
    ck_assert_int_eq(rename("in", "gone"), 0);
    assert_reproduced("a.wend");
    assert_wend(0, "replayed: path of 2.50 m", "replay a.wend --set layers=[static]");
    ck_assert(!strstr(run_wend("replay a.wend").out, "2.50 m"));
}
END_TEST

START_TEST(only_a_failure_is_dumped_if_that_is_asked_and_another_planner_may_solve_it)
{
    assert_wend(0, "path of", PLAN "--dump-failed a.wend");
    ck_assert(!is_file("a.wend"));
    assert_wend(1, "dumped to a.wend", PLAN "--planner rogue --dump-failed a.wend");
    assert_wend(0, "replayed: invalid", "replay a.wend");
    assert_wend(0, "replayed: path of", "replay a.wend --planner hybrid_astar --picture a.svg");
    ck_assert(is_file("a.svg"));
    assert_wend(1, "replayed: invalid", "replay a.wend --planner rogue");
}
END_TEST

START_TEST(a_search_that_the_clock_cut_short_is_cut_at_the_same_step)
{
    const char *hurried = "--planner ara_star --set planning.time_limit=1e-9";
    assert_wend(1, "", PLAN "%s --dump a.wend", hurried);
    assert_wend(0, "replayed: timeout", "replay a.wend");

    /* With a limit that is never reached, only the recorded step can stop it. */
    wend_bytes file = bytes_of("a.wend");
    for (char *at; (at = memmem(file.data, file.size, "1e-9", 4));)
        at[2] = '+', at[3] = '2';
    assert_wend(0, "replayed: timeout", "replay %s", forge(file));
    assert_wend(0, "replayed: path of", "replay forged.wend --planner ara_star");
}
END_TEST

START_TEST(a_plan_that_crashes_its_planner_leaves_its_dump)
{
    int status = system("exec 2>/dev/null; ulimit -c 0; '" WEND_PROGRAM "' " PLAN
                        "--set 'planner={plugin: rogue, fault: crash}' --dump a.wend");
    ck_assert_int_ne(status, 0);
    assert_wend(0, "recorded: crashed", "replay a.wend --planner hybrid_astar");
}
END_TEST

START_TEST(a_goal_that_was_moved_is_dumped_where_it_was_asked_for)
{
    write_file("post.yaml", OPEN_FLOOR "circles: [[10, 6, 0.5]]");
    assert_wend(0, "was moved",
                "plan ackermann --map post.yaml --start 2,6,0 --goal 10,6,0 "
                "--set planning.move_goal=2 --dump a.wend");
    assert_reproduced("a.wend");
    assert_wend(1, "goal_blocked", "replay a.wend --set planning.move_goal=0");
}
END_TEST

START_TEST(the_plans_of_a_drive_are_dumped_with_what_was_sensed)
{
    write_file("floor.yaml", "bounds: [0, 0, 8, 4]");
    write_file("world.yaml", "bounds: [0, 0, 8, 4]\ncircles: [[4, 2, 0.4]]");
    assert_wend(0, "arrived",
                "drive jackal --map floor.yaml --world world.yaml --start 1,2,0 --goal 7,2,0 "
                "--set record.plans=always --set planner.replan_slack=0");
    size_t count = 0;
    const char **paths = recordings_in("recordings", &count);
    ck_assert_uint_ge(count, 1);
    for (size_t i = 0; i < count; i++)
        assert_reproduced(paths[i]);
    const char *other =
        strstr(run_wend("replay %s --planner rrt_connect", paths[0]).out, "replayed");
    ck_assert_double_gt(strtod(other + strlen("replayed: path of"), NULL), 6.1);
    assert_wend(2, "none can be set", "replay %s --set layers=[static]", paths[0]);
}
END_TEST

#define GARAGE "rover --map garage --start x=9,y=3,z=0,yaw=0 --goal x=9,y=3,z=2.5 "

START_TEST(a_3d_map_is_carried_along_but_not_the_surface_of_a_drive)
{
    assert_wend(0, "path of", "plan " GARAGE "--dump a.wend");
    assert_reproduced("a.wend");
    assert_wend(2, "a 3D world cannot be dumped",
                "drive " GARAGE "--time-limit 1 --record b.wend --set record.plans=always");
    assert_wend(0, "exactly, in all 20 cycles", "replay b.wend --report b.html");
}
END_TEST

START_TEST(a_key_of_the_stack_serves_embedding_programs_up_to_its_limit)
{
    wend_stack *stack = open_stack(
        "extends: ackermann\nrecord: {plans: failed, folder: out, max_plans: 2}", OPEN_FLOOR);
    plan_to(stack, POSE(2, 2, 0), POSE(8, 2, 0));
    for (int i = 0; i < 3; i++)
        plan_to(stack, POSE(2, 2, 0), POSE(80, 2, 0));
    size_t count = 0;
    const char **paths = recordings_in("out", &count);
    ck_assert_uint_eq(count, 2);
    assert_wend(0, "replayed: goal_off_map", "replay %s", paths[0]);
    recordings_in("out", &count);
    ck_assert_uint_eq(count, 2);
}
END_TEST

START_TEST(it_serves_a_comparison_too)
{
    write_file("floor.yaml", OPEN_FLOOR "circles: [[10, 6, 0.5]]");
    write_file("suite.yaml", "robot: " DISC "\nmap: floor.yaml\ncases:\n"
                             "  - {id: free, start: [2, 2], goal: [5, 2]}\n"
                             "  - {id: blocked, start: [2, 2], goal: [10, 6]}\n");
    assert_wend(0, "", "compare suite.yaml --planner grid_astar --set record.plans=failed --out o");
    size_t count = 0;
    const char **paths = recordings_in("recordings", &count);
    ck_assert_uint_ge(count, 1);
    for (size_t i = 0; i < count; i++)
        assert_wend(0, "replayed: goal_blocked", "replay %s", paths[i]);
}
END_TEST

START_TEST(a_dump_that_cannot_be_written_is_an_error)
{
    assert_wend(2, "no/a.wend", PLAN "--dump no/a.wend");
}
END_TEST

START_TEST(the_examples_in_the_help_run)
{
    const char *line = strstr(run_wend("replay --help").out, "Examples:");
    int count = 0;
    for (; (line = strstr(line, "\n  wend ")); count++) {
        line += strlen("\n  wend ");
        assert_wend(0, " m", "%.*s", (int)strcspn(line, "\n"), line);
    }
    ck_assert_int_gt(count, 0);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, a_dumped_plan_is_reproduced, 0, WEND_COUNT(PLANNERS));
    tcase_add_test(tests, a_path_that_differs_in_one_bit_is_not_called_the_same);
    tcase_add_test(tests, it_needs_none_of_the_files_that_it_was_made_from);
    tcase_add_test(tests,
                   only_a_failure_is_dumped_if_that_is_asked_and_another_planner_may_solve_it);
    tcase_add_test(tests, a_search_that_the_clock_cut_short_is_cut_at_the_same_step);
    tcase_add_test(tests, a_plan_that_crashes_its_planner_leaves_its_dump);
    tcase_add_test(tests, a_goal_that_was_moved_is_dumped_where_it_was_asked_for);
    tcase_add_test(tests, the_plans_of_a_drive_are_dumped_with_what_was_sensed);
    tcase_add_test(tests, a_3d_map_is_carried_along_but_not_the_surface_of_a_drive);
    tcase_add_test(tests, a_key_of_the_stack_serves_embedding_programs_up_to_its_limit);
    tcase_add_test(tests, it_serves_a_comparison_too);
    tcase_add_test(tests, a_dump_that_cannot_be_written_is_an_error);
    tcase_add_test(tests, the_examples_in_the_help_run);
}

#include "bench/suite.h"
#include "support/support.h"

static const char MAP[] = "type octile\nheight 3\nwidth 5\nmap\n.@...\n.@.@.\n...@.\n";

static const char *const GOOD_FILES[] = {
    "version 1\n0\tmy city.map\t5\t3\t0\t1\t4\t2\t9.00000000\n",
    "\xef\xbb\xbfVersion 1.0\r\n\r\n# one query\r\n 2 maps/cities/my city.map 5 3 0 1 4 2 9 \r\n",
    "version 1;;;;;;;;\nbucket;map;width;height;x;y;to x;to y;length\n0;my "
    "city.map;5;3;0;1;4;2;9,0\n;;;;;;;;\n",
    "0,\"maps\\my city.map\",5,3,0,1,4,2,\"9,0\"\n",
};

START_TEST(a_row_is_a_query_between_the_centres_of_cells)
{
    struct suite suite = {0};
    wend_error error;
    write_file("set/my city.map", MAP);
    assert_ok(suite_read(&suite, write_file("set/a.scen", GOOD_FILES[_i]), &error), error);
    ck_assert_uint_eq(suite.case_count, 1);
    const struct suite_case *query = suite.cases;
    ck_assert_str_eq(query->map, "set/my city.map");
    ck_assert(query->start.x == 0.5 && query->start.y == 1.5 && query->reference_length == 9);
    ck_assert(query->goal.pose.x == 4.5 && query->goal.pose.y == 2.5);
    ck_assert(query->goal.flags & WEND_GOAL_ANY_HEADING);
    wend_arena_free(&suite.arena);
}
END_TEST

/* Cutting corners would save 1.76 m. */
START_TEST(a_scenario_runs_with_a_point_that_cuts_no_corner)
{
    write_file("my city.map", MAP);
    struct run run =
        run_wend("compare %s --planner grid_astar --out out", write_file("a.scen", GOOD_FILES[0]));
    ck_assert_int_eq(run.exit_status, 0);
    const char *length = strstr(read_file("out/results.jsonl"), "\"length_m\":");
    ck_assert_ptr_nonnull(length);
    assert_near(strtod(strchr(length, ':') + 1, NULL), 9, 1e-6);
}
END_TEST

static const char *const BAD_FILES[][2] = {
    {"version 1\n", "a.scen: holds no queries"},
    {"version 1\n0 m.map 5 3 0 1 4 2\n", "a.scen:2:1: a row needs"},
    {"version 1\n0 5 3 0 1 4 2 9\n", "a.scen:2:1: a row needs"},
    {"\n\n0 m.map 5 3 0.5 1 4 2 9\n", "a.scen:3:1: a row needs"},
    {"0 m.map 5 3 -1 1 4 2 9\n", "a.scen:1:1: a row needs"},
    {"0 m.map 5 3 0 1 2 4 9\n", "a.scen:1:1: cell (2, 4) lies outside a map of 5 x 3"},
};

START_TEST(a_bad_scenario_is_refused_with_its_line)
{
    struct suite suite = {0};
    wend_error error;
    assert_status(suite_read(&suite, write_file("a.scen", BAD_FILES[_i][0]), &error), WEND_BAD_FILE,
                  error);
    assert_contains(error.text, BAD_FILES[_i][1]);
    wend_arena_free(&suite.arena);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, a_row_is_a_query_between_the_centres_of_cells, 0,
                        WEND_COUNT(GOOD_FILES));
    tcase_add_test(tests, a_scenario_runs_with_a_point_that_cuts_no_corner);
    tcase_add_loop_test(tests, a_bad_scenario_is_refused_with_its_line, 0, WEND_COUNT(BAD_FILES));
}

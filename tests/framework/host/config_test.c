#include "host/config/parameters.h"
#include "host/locations.h"
#include "host/world/save.h"
#include "support/support.h"

#include <locale.h>

static wend_status open_with(const char *path, const char *setting, wend_stack **stack,
                             wend_error *error)
{
    return wend_stack_open(
        &(wend_stack_options){sizeof(wend_stack_options), path, &setting, setting != NULL}, stack,
        error);
}

START_TEST(extends_merges_keys_and_finds_files_beside_the_one_that_names_them)
{
    write_file("fleet/robots/base.yaml", "drive: differential\nradius: 0.4\nmax_speed: 2\n");
    write_file("fleet/robots/tug.yaml", "extends: base.yaml\n" BOX_BODY "\nmax_accel: 3\n");
    write_file("fleet/common.yaml",
               "robot: robots/tug.yaml\ntolerance: {position: 0.3, heading: 90deg}\n");
    wend_stack *stack = open_stack(
        "extends: fleet/common.yaml\nrobot: {max_speed: 1.5}\ntolerance: {position: 0.4}", NULL);
    ck_assert_uint_eq(stack->robot.footprint.count, 4);
    ck_assert(stack->robot.max_speed == 1.5 && stack->robot.max_accel == 3 &&
              stack->robot.max_decel == 3);
    ck_assert(stack->settings.tolerance.position == 0.4);
    assert_near(stack->settings.tolerance.heading, WEND_PI / 2, 1e-12);
}
END_TEST

START_TEST(another_plugin_does_not_inherit_parameters)
{
    wend_stack *stack = open_stack("extends: ackermann\nplanner: {plugin: rogue}", NULL);
    ck_assert_str_eq(instance_name(stack->planning.planner), "rogue");
}
END_TEST

static const char *const PADDINGS[] = {
    "layers.inflation.safety_distance=0.25",
    "layers.1.safety_distance=2.5e-1",
    "layers.inflation={safety_distance: 0.25}",
    "layers=[static, {plugin: inflation, safety_distance: 0.25}]",
};

START_TEST(a_setting_reaches_into_a_list)
{
    wend_stack *stack = NULL;
    wend_error error;
    assert_ok(open_with("ackermann", PADDINGS[_i], &stack, &error), error);
    assert_ok(wend_stack_load_map(stack, "demo", &error), error);
    ck_assert(world_of(stack)->padding == 0.25);
    wend_stack_close(stack);
}
END_TEST

static const char *const BAD_STACKS[][2] = {
    {"extends: ackermann\nlayers:\n  - plugin: inflation\n    inflaton_radius: 1",
     "stack.yaml:4:5: unknown key \"inflaton_radius\" for layer \"inflation\"; did you mean "
     "\"inflation_radius\"?"},
    {"extends: ackermann\nplaner: hybrid_astar",
     "stack.yaml:2:1: unknown key \"planer\" for the stack; did you mean \"planner\"?"},
    {"extends: ackermann\nplanner: {max_speed: 1}",
     "2:11: unknown key \"max_speed\" for planner \"hybrid_astar\"; it belongs to the robot"},
    {"extends: ackermann\nguard: {}\nguard: {}",
     "stack.yaml:3:1: \"guard\" is already set on line 2; keep one of the two"},
    {"extends: ackermann\nsafety_distance: 1", "it belongs to layer \"inflation\""},
    {"extends: ackermann\ncontrol_rate: 1", "it belongs under \"navigator\""},
    {"extends: ackermann\nrobot: {max_speed: fast}",
     "2:20: \"max_speed\" must be a number, not \"fast\""},
    {"extends: ackermann\nrobot:\n  max_speed: 1,5", "write decimals with a point"},
    {"extends: ackermann\nrobot: {max_speed: 0}",
     "\"max_speed\" must be above 0 and at most 100 m/s, not 0"},
    {"extends: ackermann\nplanner: {refinements: 1.5}", "\"refinements\" must be a whole number"},
    {"extends: ackermann\nplanner: {reverse: maybe}", "must be true or false, not \"maybe\""},
    {"extends: ackermann\nrobot: {drive: tank}",
     "must be one of differential, holonomic, ackermann, not \"tank\""},
    {"extends: ackermann\nplanner: hybrid_astra",
     "2:10: no planner is called \"hybrid_astra\"; did you mean \"hybrid_astar\"?"},
    {"extends: ackermann\nplanner: sim", "\"sim\" is of kind driver"},
    {"extends: ackermann\nlayers: static", "2:9: \"layers\" takes a list"},
    {"extends: ackermann\nguard: 3", "\"guard\" takes keys and values"},
    {"extends: ackerman",
     "1:10: no stack is called \"ackerman\"; give a file, or one of: ackermann"},
    {"extends: gone.yaml", "stack.yaml:1:10: gone.yaml: cannot be read"},
    {"extends: stack.yaml", "do two extend each other?"},
    {"version: 2\nextends: ackermann", "1:10: this file has format version \"2\""},
    {"planner: hybrid_astar", "the stack needs \"robot\""},
    {"robot: {drive: holonomic}", "needs either a \"footprint\" or a \"radius\""},
    {"robot: {drive: ackermann, radius: 1, wheelbase: 1}", "needs \"min_turning_radius\""},
    {"robot: {drive: holonomic, footprint: [[0, 0], [1, 1], [1, 0], [0, 2]]}", "edges cross"},
    {"robot: {drive: holonomic, footprint: [[0, 0], [900, 0], [0, 400]]}", "give it in metres"},
    {"", "a stack file holds keys and values, not nothing"},
};

START_TEST(a_bad_stack_gets_one_sentence_that_says_where_and_what)
{
    wend_stack *stack = NULL;
    wend_error error;
    ck_assert(is_setup_fault(try_stack(BAD_STACKS[_i][0], &stack, &error)));
    assert_contains(error.text, BAD_STACKS[_i][1]);
    ck_assert_ptr_null(stack);
}
END_TEST

static const char *const BAD_SETTINGS[][2] = {
    {"planner.revers=no", "--set planner.revers=no: unknown key \"revers\" for planner "
                          "\"hybrid_astar\"; did you mean \"reverse\"?"},
    {"planner", "a setting is KEY=VALUE"},
    {"layers.obstacle.x=1", "the list has no \"obstacle\"; it holds static, inflation"},
    {"robot.max_speed.x=1", "nothing to set under a single value"},
    {"robot..x=1", "an empty part"},
};

START_TEST(a_bad_setting_is_named)
{
    wend_stack *stack = NULL;
    wend_error error;
    assert_status(open_with("ackermann", BAD_SETTINGS[_i][0], &stack, &error), WEND_BAD_CONFIG,
                  error);
    assert_contains(error.text, BAD_SETTINGS[_i][1]);
}
END_TEST

START_TEST(a_decimal_comma_locale_changes_nothing)
{
    write_file(
        "comma",
        "LC_NUMERIC\ndecimal_point \",\"\nthousands_sep \".\"\ngrouping 3\nEND LC_NUMERIC\n");
    ck_assert_int_ne(system("localedef -c -i ./comma ./xx_XX 2>/dev/null"), -1);
    setenv("LOCPATH", ".", 1);
    ck_assert_ptr_nonnull(setlocale(LC_NUMERIC, "xx_XX"));
    ck_assert_str_eq(format("%.1f", 0.5), "0,5");

    wend_stack *stack =
        open_stack("extends: ackermann\nrobot: {max_speed: 1.5}", "bounds: [0.5, 0, 9.5, 9]");
    ck_assert(stack->robot.max_speed == 1.5 && world_of(stack)->grid.origin.x == 0.5);
    const wend_route *route = NULL;
    wend_error error;
    wend_query query = {sizeof query, POSE(4, 4, 0), goal_at(stack, POSE(-1.25, 4, 0))};
    assert_status(wend_stack_plan(stack, &query, &route, &error), WEND_GOAL_OFF_MAP, error);
    assert_contains(error.text, "goal (-1.25, 4.00)");
    assert_ok(world_save(world_of(stack), "saved.yaml", &error), error);
    assert_contains(read_file("saved.yaml"), "resolution: 0.05\norigin: [0.5, 0, 0]\n");
    ck_assert_str_eq(format("%.1f", 0.5), "0,5");
}
END_TEST

START_TEST(an_empty_tmpdir_does_not_mean_the_root_folder)
{
    setenv("TMPDIR", "", 1);
    ck_assert_str_eq(temporary_folder(), "/tmp");
    setenv("TMPDIR", "mine", 1);
    ck_assert_str_eq(temporary_folder(), "mine");
}
END_TEST

START_TEST(the_range_of_a_whole_number_is_told_in_full)
{
    char range[96];
    wend_parameter seed = {.type = WEND_PARAMETER_INTEGER, .max = INT32_MAX};
    ck_assert_str_eq(parameter_range(&seed, range), "from 0 to 2147483647");
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, extends_merges_keys_and_finds_files_beside_the_one_that_names_them);
    tcase_add_test(tests, another_plugin_does_not_inherit_parameters);
    tcase_add_loop_test(tests, a_setting_reaches_into_a_list, 0, WEND_COUNT(PADDINGS));
    tcase_add_loop_test(tests, a_bad_stack_gets_one_sentence_that_says_where_and_what, 0,
                        WEND_COUNT(BAD_STACKS));
    tcase_add_loop_test(tests, a_bad_setting_is_named, 0, WEND_COUNT(BAD_SETTINGS));
    tcase_add_test(tests, a_decimal_comma_locale_changes_nothing);
    tcase_add_test(tests, an_empty_tmpdir_does_not_mean_the_root_folder);
    tcase_add_test(tests, the_range_of_a_whole_number_is_told_in_full);
}

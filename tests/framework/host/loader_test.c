#include "host/locations.h"
#include "support/support.h"

#include <sys/stat.h>
#include <unistd.h>

#define ODD_FOLDER FIXTURE_FOLDER "/odd"

static wend_status try_planner(const char *name, wend_stack **stack, wend_error *error)
{
    return try_stack(
        format("robot: " DISC "\nplugin_path: ['" ODD_FOLDER "', here]\nplanner: %s", name), stack,
        error);
}

static void copy_library(const char *from, const char *to, size_t most)
{
    struct stat facts;
    ck_assert_int_eq(stat(from, &facts), 0);
    write_bytes(to, read_file(from), (size_t)facts.st_size < most ? (size_t)facts.st_size : most);
}

static const char *const BROKEN[][2] = {
    {"next_major",
     "next_major.so: built for ABI 2.0, this host speaks 1.0; rebuild it or upgrade wend"},
    {"foreign", "foreign.so: is not a Wend plugin: it does not export wend_plugin_entry"},
    {"half_linked", "half_linked.so: cannot be loaded: undefined symbol: vendor_function"},
    {"bad_default", "bad_default.so: its default: \"gain\" must be from 0 to 1, not 7"},
    {"text", "here/text.so: cannot be loaded"},
    {"cut", "here/cut.so: is cut short"},
    {"./gone.so", "gone.so: cannot be loaded"},
};

START_TEST(a_broken_library_is_named_and_the_others_still_load)
{
    write_file("here/text.so", "not a library");
    copy_library(ODD_FOLDER "/other_sizes.so", "here/cut.so", 5000);
    wend_stack *stack = NULL;
    wend_error error;
    assert_status(try_planner(BROKEN[_i][0], &stack, &error), WEND_BAD_CONFIG, error);
    assert_contains(error.text, BROKEN[_i][1]);
    assert_ok(try_planner("hybrid_astar", &stack, &error), error);
    assert_ok(wend_stack_load_map(stack, "demo", &error), error);
}
END_TEST

START_TEST(tables_of_other_minors_are_read_by_their_size)
{
    wend_stack *stack = NULL;
    wend_error error;
    assert_ok(try_planner("other_sizes", &stack, &error), error);
    assert_ok(wend_stack_load_map(stack, "demo", &error), error);
    struct trial *trial = plan_to(stack, POSE(2, 2, 0), POSE(4, 2, 0));
    assert_ok(trial->status, trial->error);
}
END_TEST

START_TEST(the_variable_comes_first_then_the_stack_and_never_the_current_folder)
{
    const char *shipped = format("%s/hybrid_astar.so", shipped_plugin_folder());
    copy_library(shipped, "./hybrid_astar.so", SIZE_MAX);
    setenv("WEND_PLUGIN_PATH", ":first:", 1);
    const char *const expected[] = {shipped, "here/hybrid_astar.so", "first/hybrid_astar.so"};
    for (size_t i = 0; i < WEND_COUNT(expected); i++) {
        if (i > 0)
            copy_library(shipped, expected[i], SIZE_MAX);
        wend_stack *stack = NULL;
        wend_error error;
        assert_ok(try_planner("hybrid_astar", &stack, &error), error);
        ck_assert_str_eq(stack->planning.planner->plugin.path, expected[i]);
    }
}
END_TEST

START_TEST(an_instance_outlives_whatever_loaded_its_plugin)
{
    struct services services = {0};
    struct component component = {0};
    struct instance *instance = NULL;
    wend_error error;
    assert_ok(search_path_make(test_arena(), (wend_list){0}, &services.search, &error), error);
    assert_ok(
        plugin_open(&services.search, WEND_KIND_READER, "shape_map", &component.plugin, &error),
        error);
    assert_ok(instance_create(&component, &services, NULL, &instance, &error), error);
    plugin_close(&component.plugin);
    wend_read_request request = {sizeof request, "a.yaml", "bounds: []"};
    ck_assert_int_eq(instance->plugin.reader.claim(instance->self, &request), WEND_CLAIM_SURE);
    instance_destroy(instance);
}
END_TEST

START_TEST(an_unsupported_robot_is_refused_by_name)
{
    struct trial *trial = drive_to(open_stack("extends: ackermann\ndriver: flaky", "demo"),
                                   POSE(2, 2, 0), POSE(4, 2, 0));
    assert_status(trial->status, WEND_UNSUPPORTED, trial->error);
    ck_assert_str_eq(trial->error.text,
                     "stack.yaml:2:9: driver \"flaky\" does not support ackermann robots; "
                     "it supports differential and holonomic");
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, a_broken_library_is_named_and_the_others_still_load, 0,
                        WEND_COUNT(BROKEN));
    tcase_add_test(tests, tables_of_other_minors_are_read_by_their_size);
    tcase_add_test(tests, the_variable_comes_first_then_the_stack_and_never_the_current_folder);
    tcase_add_test(tests, an_instance_outlives_whatever_loaded_its_plugin);
    tcase_add_test(tests, an_unsupported_robot_is_refused_by_name);
}

/* Plugins from older and newer minors of the ABI, whose tables are shorter and longer. */
#include "host/locations.h"
#include "host/plugin/library.h"
#include "support/support.h"

#define RESIZED_FOLDER FIXTURE_FOLDER "/resized"

#define STACK \
    "robot: car\nlayers: [static]\nplanner: {plugin: hybrid_astar, reverse_cost: 3}\n" \
    "optimizers: [speed_profile]\ncontroller: pure_pursuit\nrecoveries: [wait]\n"

/* A localizer needs frames, which a driver with a shorter table cannot give. */
#define LOCALIZED STACK "localizer: mcl\ndriver: {plugin: sim, lidar: {beams: 90}}\n"

#define YARD OPEN_FLOOR "circles: [[4, 9, 1], [8, 3, 1], [12, 9, 1]]\n"

/* By kind, from the first. */
static const char *const NAMES[] = {"hybrid_astar", "speed_profile", "pure_pursuit", "static",
                                    "sim",          "mcl",           "wait",         "shape_map"};

static void ask_for(const char *way)
{
    setenv("RESIZE", way, 1);
    setenv("RESIZE_FROM", shipped_plugin_folder(), 1);
}

static wend_stack *open_resized(const char *way, const char *text)
{
    ask_for(way);
    wend_stack *stack = open_stack(format("%splugin_path: ['" RESIZED_FOLDER "']", text), YARD);
    for (int kind = WEND_KIND_PLANNER; kind < WEND_KIND_READER; kind++)
        for (uint32_t i = 0; i < stack->components[kind].count; i++)
            assert_contains(stack->components[kind].items[i].plugin.path, "resized.so");
    return stack;
}

static wend_pose drive(wend_stack *stack)
{
    struct trial *trial = drive_to(stack, POSE(5, 6, 0), POSE(9, 7, 0.5));
    assert_ok(trial->status, trial->error);
    return end_of(trial);
}

START_TEST(a_stack_of_plugins_with_longer_tables_drives_just_the_same)
{
    wend_pose usual = drive(open_stack(LOCALIZED, YARD));
    wend_pose end = drive(open_resized("longer", LOCALIZED));
    ck_assert(end.x == usual.x && end.y == usual.y && end.yaw == usual.yaw);
}
END_TEST

START_TEST(a_stack_of_plugins_with_shorter_tables_drives_without_what_they_lack)
{
    wend_stack *stack = open_resized("shorter", STACK "driver: sim\n");
    const struct plugin *controller = &stack->components[WEND_KIND_CONTROLLER].items->plugin;
    ck_assert(!controller->controller.reset && !controller->descriptor.extension);
    ck_assert(!stack->components[WEND_KIND_DRIVER].items->plugin.driver.next_frame);
    ck_assert_double_le(wend_pose_distance(drive(stack), POSE(9, 7, 0)), 0.2);
}
END_TEST

START_TEST(a_table_that_ends_before_a_function_which_its_kind_needs_is_refused)
{
    struct plugin plugin;
    wend_error error;
    ask_for(NAMES[_i]);
    assert_status(library_load(RESIZED_FOLDER "/resized.so", (uint32_t)_i, &plugin, &error),
                  WEND_BAD_CONFIG, error);
    assert_contains(error.text, format("lacks a function that every %s needs", kind_name(_i + 1)));
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, a_stack_of_plugins_with_longer_tables_drives_just_the_same);
    tcase_add_test(tests, a_stack_of_plugins_with_shorter_tables_drives_without_what_they_lack);
    tcase_add_loop_test(tests, a_table_that_ends_before_a_function_which_its_kind_needs_is_refused,
                        0, WEND_COUNT(NAMES));
}

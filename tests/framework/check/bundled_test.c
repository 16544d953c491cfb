/* Every plugin that was built conforms. */
#include "checking.h"

#define SQUARE "[[1, 1], [5, 1], [5, 3], [1, 3]]"

/* What gives a plugin something to do: options, and the text of the file that they name. */
static const struct {
    const char *library, *options, *file;
} INPUTS[] = {
    {"carmen_log.so", "--set file=input",
     "FLASER 4 1 2 3 4 0 0 0 0 0 0 1.0 host 1.0\nFLASER 4 1 2 3 4 1 0 0 1 0 0 2.0 host 2.0\n"},
    {"keepout.so", "--set 'zones=[" SQUARE "]'"},
    {"moving_ai.so", "--map input", "type octile\nheight 2\nwidth 3\nmap\n..@\n.T.\n"},
    {"pcd.so", "--map input",
     "VERSION 0.7\nFIELDS x y z\nSIZE 4 4 4\nTYPE F F F\nPOINTS 2\nDATA ascii\n1 2 3\n4 5 6\n"},
    {"ply.so", "--map input",
     "ply\nformat ascii 1.0\nelement vertex 2\nproperty float x\nproperty float y\n"
     "property float z\nend_header\n1 2 3\n4 5 6\n"},
    {"point_list.so", "--map input", "1 2\n3 4\n5 6\n"},
    {"polygon_list.so", "--map input", "- " SQUARE "\n"},
    {"ros_map.so", "--map cells.yaml"},
    {"shape_map.so", "--map input", OPEN_FLOOR "obstacles: [" SQUARE "]\ncircles: [[8, 8, 1]]\n"},
    {"sim.so", "--set 'lidar={beams: 90}' --set position_noise=0.01"},
    {"speed_zones.so", "--set 'zones=[{outline: " SQUARE ", max_speed: 0.3}]'"},
    {"vesc.so", "--set port=absent --set erpm_per_speed=4000 --set servo_per_angle=-0.5"},
};

static wend_arena arena;
static const char **libraries;

START_TEST(a_bundled_plugin_passes_every_rule_that_needs_no_hardware)
{
    const char *options = "";
    write_cell_map("cells.yaml", 0.1, 2, 2, (const uint8_t[]){0, 100, 255, 0});
    for (size_t i = 0; i < WEND_COUNT(INPUTS); i++) {
        if (strcmp(INPUTS[i].library, libraries[_i]) != 0)
            continue;
        options = INPUTS[i].options;
        write_file("input", INPUTS[i].file ? INPUTS[i].file : "");
    }
    struct run run = run_wend("check '%s/%s' %s", shipped_plugin_folder(), libraries[_i], options);
    const char *outcomes = outcomes_of(run);
    bool is_hardware = strstr(run.out, "needs --open-hardware");
    bool conforms =
        is_hardware ? strcmp(outcomes, "pppppnsss") == 0 : strspn(outcomes, "pn") == RULE_COUNT;
    ck_assert_msg(conforms && run.exit_status == 0, "%s%s", run.out, run.err);
}
END_TEST

START_TEST(a_required_parameter_is_asked_for)
{
    struct run run = run_wend("check '%s/carmen_log.so'", shipped_plugin_folder());
    assert_outcomes(run, "ppsssssss");
    assert_contains(run.out, "needs --set file=VALUE");
}
END_TEST

START_TEST(the_scenes_make_room_for_a_large_robot)
{
    write_file("lorry.yaml", "drive: ackermann\nmin_turning_radius: 9\nwheelbase: 5\n"
                             "footprint: [[-2, -1.2], [6, -1.2], [6, 1.2], [-2, 1.2]]\n");
    struct run run =
        run_wend("check '%s/pure_pursuit.so' --robot lorry.yaml", shipped_plugin_folder());
    assert_outcomes(run, "ppppppppp");
    run = run_wend("check '%s/spin.so' --robot lorry.yaml", shipped_plugin_folder());
    ck_assert_int_eq(run.exit_status, 2);
    assert_contains(run.err, "does not support ackermann robots");
}
END_TEST

void add_tests(TCase *tests)
{
    int count = 0;
    for (libraries = list_folder(&arena, shipped_plugin_folder(), ".so"); libraries[count];)
        count++;
    tcase_add_loop_test(tests, a_bundled_plugin_passes_every_rule_that_needs_no_hardware, 0, count);
    tcase_add_test(tests, a_required_parameter_is_asked_for);
    tcase_add_test(tests, the_scenes_make_room_for_a_large_robot);
}

#include "terrain/scenes.h"

#define RIG "{beams: 120, rings: 12, range: 5, rate: 5, noise: 0.01, mount: {x: 0, y: 0, z: 0.45}}"

static struct trial *drive_on(wend_stack *stack, wend_pose start, wend_pose to)
{
    wend_goal goal = wend_stack_goal(stack, to, WEND_GOAL_HAS_Z);
    struct trial *trial =
        drive_query(stack, (struct trial_query){.start = start, .goals = &goal, .goal_count = 1});
    assert_ok(trial->status, trial->error);
    ck_assert_uint_eq(trial->feedback.recoveries, 0);
    assert_near(end_of(trial).z, to.z, 0.02);
    return trial;
}

START_TEST(the_rover_takes_the_garage_to_the_same_place_one_storey_up)
{
    struct trial *trial =
        drive_on(open_stack("extends: rover", "garage"), AT(9, 3, 0, 0), AT(9, 3, 2.5, 0));
    ck_assert_double_lt(trial_duration(trial), 70);
}
END_TEST

static const char *const CONTROLLERS[] = {"pure_pursuit", "dwa", "mppi"};

START_TEST(controllers_for_flat_maps_drive_under_a_bridge_and_onto_it)
{
    struct scene *scene = bridge(0.8);
    wend_stack *stack =
        open_stack(format("extends: rover\ncontroller: %s\ndriver: {clouds: []}", CONTROLLERS[_i]),
                   write_scene("scene.pcd", scene));
    struct trial *trial = drive_on(stack, AT(6, 4, 0, 1.57), AT(6, 4, 0.8, 0));
    for (uint32_t i = 0; i < trial->rows.count; i += 4)
        assert_stands(scene, &stack->robot, trial->rows.states[i].pose);
}
END_TEST

/* The robot drives under the deck. A box stands on its way, or on the deck above that. */
START_TEST(a_sensed_obstacle_counts_on_its_own_level_only)
{
    wend_stack *stack =
        open_stack(format("extends: rover\ndriver: {clouds: [" RIG
                          "], obstacles: [{at: [12, 3], radius: 0.4, bottom: %g, top: %g}]}",
                          2.5 * _i, 2.5 * _i + 1),
                   "garage");
    struct trial *trial = drive_on(stack, AT(5, 3, 0, 0), AT(14.5, 3, 0, 0));
    double detour = 0;
    for (uint32_t i = 0; i < trial->rows.count; i++)
        detour = wend_max(detour, fabs(trial->rows.states[i].pose.y - 3));
    ck_assert_msg(_i ? detour < 0.45 : detour > 0.65, "the detour is %g m", detour);
}
END_TEST

START_TEST(a_sensed_obstacle_stays_while_it_is_seen_and_is_forgotten_after)
{
    struct scene *scene = new_scene();
    SLAB(scene, 0, 0, 8, 1.6, 0, 0);
    wend_stack *stack = open_stack(
        "extends: rover\nlayers: [{plugin: traversability, memory: 1}]\nrecoveries: [wait]\n"
        "navigator: {max_attempts: 20}\n"
        "driver: {clouds: [" RIG "], obstacles: [{at: [4, 0.8], radius: 0.6, vanishes_at: 10}]}",
        write_scene("scene.pcd", scene));
    struct trial *trial = drive_to(stack, POSE(1, 0.8, 0), POSE(7, 0.8, 0));
    assert_ok(trial->status, trial->error);
    for (uint32_t i = 0; trial->rows.states[i].time < 10; i++)
        ck_assert_double_lt(trial->rows.states[i].pose.x, 3.1);
}
END_TEST

START_TEST(a_start_without_z_among_storeys_gets_their_heights)
{
    struct run run = run_wend("drive rover --map garage --start 9,3,0 --goal 5,3");
    ck_assert_int_eq(run.exit_status, 2);
    assert_contains(run.err,
                    "start (9.00, 3.00) needs a z: there is ground at heights of 0.00, 2.50 m");
}
END_TEST

START_TEST(the_picture_shows_patches_by_class_and_the_path)
{
    struct run run = run_wend(
        "plan rover --map garage --start x=9,y=3,z=0,yaw=0 --goal x=9,y=3,z=2.5 --picture p.svg");
    ck_assert_int_eq(run.exit_status, 0);
    const char *svg = read_file("p.svg");
    ck_assert_ptr_nonnull(strstr(svg, "stroke=\"#1565d8\""));
    size_t green = 0, red = 0;
    for (const char *at = svg; *at; at++) {
        if (*at != 'f' || strncmp(at, "fill=\"#", 7) != 0)
            continue;
        unsigned long colour =
            strtoul((char[7]){at[7], at[8], at[9], at[10], at[11], at[12]}, NULL, 16);
        unsigned long r = colour >> 16, g = colour >> 8 & 0xff, b = colour & 0xff;
        green += g > r && g > b;
        red += 2 * r > 3 * g;
    }
    /* The floor alone has 4000 cells, and the deck's open sides some 60. */
    ck_assert_msg(green > 4000 && red > 60 && red < 400, "%zu green, %zu red", green, red);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, the_rover_takes_the_garage_to_the_same_place_one_storey_up);
    tcase_add_loop_test(tests, controllers_for_flat_maps_drive_under_a_bridge_and_onto_it, 0,
                        WEND_COUNT(CONTROLLERS));
    tcase_add_loop_test(tests, a_sensed_obstacle_counts_on_its_own_level_only, 0, 2);
    tcase_add_test(tests, a_sensed_obstacle_stays_while_it_is_seen_and_is_forgotten_after);
    tcase_add_test(tests, a_start_without_z_among_storeys_gets_their_heights);
    tcase_add_test(tests, the_picture_shows_patches_by_class_and_the_path);
}

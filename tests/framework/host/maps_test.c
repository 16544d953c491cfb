/* Named maps, changing between them, and saving them. */
#include "host/locations.h"
#include "host/world/sink.h"
#include "support/missions.h"

static wend_feedback drive(wend_stack *stack, wend_pose end, int most_steps)
{
    send_to(stack->navigator, stack, end);
    wend_feedback feedback = {sizeof feedback};
    do {
        wend_navigator_step(stack->navigator);
        wend_navigator_feedback(stack->navigator, &feedback);
    } while (feedback.phase != WEND_ARRIVED && feedback.phase != WEND_FAILED && --most_steps > 0);
    return feedback;
}

static wend_stack *set_down(const char *more)
{
    write_file("site/ground.yaml", OPEN_FLOOR);
    write_file("site/upstairs.yaml", "bounds: [-50, 0, 10, 30]\ncircles: [[-10, 6, 2]]");
    write_file("site/stack.yaml", "extends: ackermann\nmaps: {ground: ground.yaml, upstairs: "
                                  "upstairs.yaml, lost: gone.yaml}");
    wend_stack *stack = open_stack(format("extends: site/stack.yaml\n%s", more), "ground");
    open_navigator(stack, WEND_NAVIGATOR_LOCKSTEP, POSE(3, 6, 0));
    return stack;
}

START_TEST(the_robot_drives_on_after_a_change_of_map)
{
    wend_stack *stack = set_down(_i ? "driver: {reports_pose: false}" : "");
    wend_error error;
    ck_assert_int_eq(drive(stack, POSE(-20, 6, 0), 2000).status, WEND_GOAL_OFF_MAP);
    ck_assert_int_eq(drive(stack, POSE(6, 6, 0), 2000).phase, WEND_ARRIVED);
    ck_assert_int_eq(drive(stack, POSE(16, 6, 0), 1).phase, WEND_PLANNING);

    assert_ok(wend_navigator_switch_map(stack->navigator, "upstairs", NULL, &error), error);
    assert_near(drive(stack, POSE(-20, 6, 0), 1).pose.x, 6, 0.1);
    wend_feedback feedback = drive(stack, POSE(-20, 6, 0), 2000);
    ck_assert(feedback.phase == WEND_ARRIVED && fabs(feedback.pose.x + 20) < 0.1);

    assert_ok(wend_navigator_switch_map(stack->navigator, "ground", &POSE(15, 3, 1), &error),
              error);
    assert_near(drive(stack, POSE(5, 6, 0), 1).pose.x, 15, 1e-9);
    ck_assert_int_eq(drive(stack, POSE(5, 6, 0), 2000).phase, WEND_ARRIVED);
}
END_TEST

START_TEST(a_map_that_cannot_be_read_changes_nothing)
{
    wend_stack *stack = set_down("");
    wend_error error;
    drive(stack, POSE(16, 6, 0), 20);
    assert_status(wend_navigator_switch_map(stack->navigator, "lost", NULL, &error), WEND_BAD_FILE,
                  error);
    assert_contains(error.text, "site/stack.yaml:2:60: site/gone.yaml: cannot be read");
    wend_feedback feedback = {sizeof feedback};
    wend_navigator_feedback(stack->navigator, &feedback);
    ck_assert_int_eq(feedback.phase, WEND_DRIVING);
}
END_TEST

START_TEST(the_live_map_is_saved_with_what_the_layers_know)
{
    wend_stack *stack = set_down("layers: [static, {plugin: blocks, blocks: [{min: [10, 1], max: "
                                 "[11, 2], from: 1}]}, inflation]");
    wend_error error;
    drive(stack, POSE(16, 6, 0), 40);
    write_file("saved/.keep", "");
    assert_ok(wend_navigator_save_map(stack->navigator, "saved/a \"b\".yaml", &error), error);
    ck_assert_int_eq(rename("saved", "moved"), 0);
    const wend_world *live = world_of(stack),
                     *saved = world_of(open_stack("robot: " DISC, "moved/a \"b\".yaml"));
    ck_assert(wend_is_solid(saved, 210, 30) && !(saved->flags & WEND_HAS_SOFT_COSTS));
    ck_assert_mem_eq(saved->solid, live->solid,
                     (size_t)live->grid.height * live->solid_stride * sizeof *live->solid);
    assert_contains(read_file("moved/a \"b\".yaml"), "free_thresh: 0.196");
}
END_TEST

static bool holds_anything_solid(const wend_world *world)
{
    return memchr(world->cost, WEND_COST_LETHAL, wend_cell_count(&world->grid));
}

START_TEST(what_was_sensed_is_cleared_on_request_and_saved_after_a_drive)
{
    write_file("open.yaml", OPEN_FLOOR);
    write_file("post.yaml", OPEN_FLOOR "circles: [[8, 7, 0.3]]");
    struct run run = run_wend("drive differential --map open.yaml --world post.yaml --start 6,6 "
                              "--goal 7,6 --save-map seen.yaml");
    ck_assert_int_eq(run.exit_status, 0);
    const wend_world *seen = world_of(open_stack("robot: " DISC, "seen.yaml"));
    ck_assert_double_lt(seen->distance[wend_cell_at(&seen->grid, (wend_point){8, 7})], 0.35);

    /* One scan a second leaves time to look before the next. */
    wend_stack *stack =
        open_stack("extends: differential\ndriver: {lidar: {rate: 1}}", "open.yaml");
    wend_navigator_options options = {sizeof options,
                                      WEND_NAVIGATOR_LOCKSTEP | WEND_NAVIGATOR_HAS_START,
                                      POSE(6, 6, 0), "post.yaml"};
    wend_navigator *navigator = NULL;
    wend_error error;
    assert_ok(wend_navigator_open(stack, &options, &navigator, &error), error);
    wend_navigator_step(navigator);
    ck_assert(holds_anything_solid(world_of(stack)));
    wend_navigator_clear_sensed(navigator);
    wend_navigator_step(navigator);
    ck_assert(!holds_anything_solid(world_of(stack)));
}
END_TEST

START_TEST(what_was_sensed_outlasts_its_fading_once_it_is_committed)
{
    wend_stack *stack = open_stack("extends: differential\ndriver: {lidar: {fails_at: 0.5}}\n"
                                   "layers: [static, {plugin: obstacles, fade_time: 1}]",
                                   OPEN_FLOOR);
    wend_navigator_options options = {
        sizeof options, WEND_NAVIGATOR_LOCKSTEP | WEND_NAVIGATOR_HAS_START, POSE(5, 6, 0),
        write_file("post.yaml", OPEN_FLOOR "circles: [[8, 7, 0.3]]")};
    wend_navigator *navigator = NULL;
    wend_error error;
    assert_ok(wend_navigator_open(stack, &options, &navigator, &error), error);
    for (int cycle = 0; cycle < 200; cycle++) {
        wend_navigator_step(navigator);
        if (cycle == 10 && _i)
            wend_navigator_commit_sensed(navigator);
    }
    ck_assert_int_eq(holds_anything_solid(world_of(stack)), _i);
}
END_TEST

/* The map is turned a quarter to the left about (100, 50), so its (8, 7) is (93, 58). */
START_TEST(what_is_sensed_on_a_rotated_map_lands_where_it_stands)
{
    write_random_map("cells.yaml", 1, 0);
    write_file("turned.yaml",
               "{image: cells.yaml.pgm, resolution: 0.05, origin: [100, 50, 1.570796]}");
    write_file("post.yaml", "bounds: [50, 0, 150, 100]\ncircles: [[93, 58, 0.3]]");
    struct run run = run_wend("drive differential --map turned.yaml --world post.yaml --start "
                              "94,56,90deg --goal 94,57 --save-map seen.yaml");
    ck_assert_msg(run.exit_status == 0, "%s", run.err);
    const wend_world *seen = world_of(open_stack("robot: " DISC, "seen.yaml"));
    size_t marks = 0;
    for (int y = 0; y < seen->grid.height; y++)
        for (int x = 0; x < seen->grid.width; x++)
            if (wend_is_solid(seen, x, y) && ++marks)
                assert_near(wend_norm(0.05 * (x + 0.5) - 8, 0.05 * (y + 0.5) - 7), 0.3, 0.1);
    ck_assert_uint_ge(marks, 8);
}
END_TEST

START_TEST(converting_a_map_loses_nothing)
{
    write_file("in.pgm", _i ? "P2 3 1 255  0 128 255" : "P2 3 1 255  0 205 255");
    write_file(
        "in.yaml",
        format(
            "{image: in.pgm, resolution: 0.03, origin: [4484378799.123456, -0.1, 0.7], mode: %s}",
            _i ? "scale" : "trinary"));
    struct run run = run_wend("map in.yaml --out out.yaml");
    assert_contains(run.out,
                    _i ? "2 free, 1 occupied, 0 unknown" : "1 free, 1 occupied, 1 unknown");
    const wend_map *in = &open_stack("robot: " DISC, "in.yaml")->map->data,
                   *out = &open_stack("robot: " DISC, "out.yaml")->map->data;
    ck_assert_mem_eq(&in->grid, &out->grid, sizeof in->grid);
    ck_assert_mem_eq(in->occupancy, out->occupancy, 3);
}
END_TEST

/* The dynamic loader logs each library that it starts. */
START_TEST(reading_a_map_loads_no_bundled_plugin_of_another_kind)
{
    setenv("LD_DEBUG", "files", 1);
    struct run run = run_wend("map demo");
    ck_assert_int_eq(run.exit_status, 0);
    ck_assert(strstr(run.err, "/shape_map.so") && !strstr(run.err, "/sim.so"));
}
END_TEST

START_TEST(a_file_that_no_reader_claims_gets_their_names_once_each)
{
    setenv("WEND_PLUGIN_PATH", shipped_plugin_folder(), 1);
    assert_contains(run_wend("map %s", write_file("notes", "no map")).err,
                    "tried moving_ai, pcd, ply, point_list, polygon_list, ros_map, shape_map\n");
}
END_TEST

START_TEST(a_cloud_is_measured_from_its_grid_in_height_too)
{
    struct map *map = calloc(1, sizeof *map);
    struct sink sink = sink_for(map);
    wend_error error;
    wend_grid grid = {{.x = 10, .y = 20, .z = 300}, 0.5, 8, 8};
    assert_ok(sink.table.grid(&sink.table, grid, NULL, &error), error);
    assert_ok(sink.table.cloud(&sink.table, (double[]){11, 22, 303}, 1, &error), error);
    assert_ok(sink_finish(&sink, grid.resolution, &error), error);
    for (int axis = 0; axis < 3; axis++)
        assert_near(map->data.cloud[axis], 1 + axis, 1e-4);
    map_free(map);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, what_was_sensed_outlasts_its_fading_once_it_is_committed, 0, 2);
    tcase_add_test(tests, reading_a_map_loads_no_bundled_plugin_of_another_kind);
    tcase_add_test(tests, a_file_that_no_reader_claims_gets_their_names_once_each);
    tcase_add_loop_test(tests, the_robot_drives_on_after_a_change_of_map, 0, 2);
    tcase_add_test(tests, a_map_that_cannot_be_read_changes_nothing);
    tcase_add_test(tests, the_live_map_is_saved_with_what_the_layers_know);
    tcase_add_test(tests, what_was_sensed_is_cleared_on_request_and_saved_after_a_drive);
    tcase_add_test(tests, what_is_sensed_on_a_rotated_map_lands_where_it_stands);
    tcase_add_loop_test(tests, converting_a_map_loses_nothing, 0, 2);
    tcase_add_test(tests, a_cloud_is_measured_from_its_grid_in_height_too);
}

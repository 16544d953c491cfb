#include "host/drive/frames.h"
#include "host/isolation/supervisor.h"
#include "support/vehicles.h"

#include <unistd.h>

static wend_stack *open_layer(const char *map)
{
    return open_stack("robot: " DISC "\nworld: {resolution: 0.1}\nlayers: [live_map]", map);
}

static wend_sensor_frame grid_of(const float *values, uint32_t width, uint32_t height,
                                 wend_pose origin, double resolution)
{
    return (wend_sensor_frame){sizeof(wend_sensor_frame), WEND_SENSOR_GRID,        "map",
                               .values = values,          .width = width,          .height = height,
                               .origin = origin,          .resolution = resolution};
}

static const wend_world *show(wend_stack *stack, wend_sensor_frame frame)
{
    const struct instance *layer = stack->builder.layers[0];
    wend_error error;
    ck_assert_pstr_eq(frame_fault(&frame, 0), NULL);
    layer->plugin.layer.observe(layer->self, &frame, POSE(0, 0, 0));
    assert_ok(world_builder_update(&stack->builder, 0, POSE(0, 0, 0), &error), error);
    return world_of(stack);
}

static int count_cells(const wend_world *world, uint8_t cost)
{
    int count = 0;
    for (size_t i = 0; i < wend_cell_count(&world->grid); i++)
        count += world->cost[i] == cost;
    return count;
}

START_TEST(a_grid_that_lines_up_is_taken_cell_for_cell)
{
    wend_stack *stack = open_layer("bounds: [-5, -5, 5, 5]");
    ck_assert_int_eq(count_cells(world_of(stack), WEND_COST_UNKNOWN), 100L * 100);
    const float cells[] = {0, 0.2F, 0.5F, 0.7F, NAN, 1};
    const wend_world *world = show(stack, grid_of(cells, 3, 2, POSE(1, 2, 0), 0.1F));
    const uint8_t *first = world->cost + wend_cell_index(&world->grid, 60, 70);
    ck_assert(first[0] == WEND_COST_FREE && first[1] == WEND_COST_FREE);
    assert_near(first[2], WEND_COST_MAX_SOFT / 2.0, 3);
    ck_assert(first[100] == WEND_COST_LETHAL && first[102] == WEND_COST_LETHAL);
    ck_assert_int_eq(count_cells(world, WEND_COST_UNKNOWN), 100L * 100 - 5);
}
END_TEST

START_TEST(each_grid_replaces_the_last_and_only_changes_are_repainted)
{
    wend_stack *stack = open_layer("bounds: [0, 0, 60, 60]");
    float cells[25] = {[12] = 1};
    show(stack, grid_of(cells, 5, 5, POSE(0, 0, 0), 12));
    uint64_t revision = show(stack, grid_of(cells, 5, 5, POSE(0, 0, 0), 12))->revision;
    ck_assert_uint_eq(revision, show(stack, grid_of(cells, 5, 5, POSE(0, 0, 0), 12))->revision);

    cells[12] = 0;
    const wend_world *world = show(stack, grid_of(cells, 5, 5, POSE(0, 0, 0), 12));
    ck_assert_int_eq(count_cells(world, WEND_COST_FREE), 600L * 600);
    ck_assert(world->changed.x0 > 100 && world->changed.x1 < 500);

    world = show(stack, grid_of(cells, 1, 1, POSE(30, 30, 0), 1));
    ck_assert_int_eq(count_cells(world, WEND_COST_FREE), 10L * 10);
}
END_TEST

/* Whatever the two grids' places, turns and cell sizes. */
START_TEST(no_obstacle_is_lost_and_none_grows_by_more_than_a_cell)
{
    wend_random random = {(uint64_t)_i};
    write_cell_map("floor.yaml", 0.1, 120, 120, wend_arena_array(test_arena(), 14400, 1));
    write_file("floor.yaml",
               format("{image: floor.yaml.pgm, resolution: 0.1, origin: [1e6, 2e6, %d]}", _i));
    wend_stack *stack = open_layer("floor.yaml");
    float cells[81] = {[40] = 1};
    double size = wend_random_uniform(&random, 0.02, 0.3);
    wend_pose local = POSE(wend_random_uniform(&random, 5, 7), wend_random_uniform(&random, 5, 7),
                           wend_random_uniform(&random, -3, 3));
    wend_pose origin = wend_compose(stack->map->data.grid.origin, local);
    const wend_world *world = show(stack, grid_of(cells, 9, 9, origin, size));

    wend_frame place = wend_frame_of(local);
    for (int i = 0; i < 200; i++) {
        wend_point inside = {size * wend_random_uniform(&random, 4.02, 4.98),
                             size * wend_random_uniform(&random, 4.02, 4.98)};
        size_t cell = wend_cell_at(&world->grid, wend_out_of(place, inside));
        ck_assert_int_eq(world->cost[cell], WEND_COST_LETHAL);
    }
    for (int32_t y = 0; y < 120; y++)
        for (int32_t x = 0; x < 120; x++) {
            wend_point at = wend_into(place, wend_cell_centre(&world->grid, x, y));
            double beyond = wend_max(fabs(at.x - 4.5 * size), fabs(at.y - 4.5 * size)) - size / 2;
            if (beyond > 0.1 / WEND_SQRT2)
                ck_assert_int_ne(world->cost[wend_cell_index(&world->grid, x, y)],
                                 WEND_COST_LETHAL);
        }
}
END_TEST

START_TEST(a_grid_without_a_size_or_a_place_is_malformed)
{
    const float cell = 0;
    const wend_sensor_frame grids[] = {
        grid_of(&cell, 1, 1, POSE(0, 0, 0), 0),     grid_of(&cell, 1, 1, POSE(0, 0, 0), NAN),
        grid_of(&cell, 1, 1, POSE(1e300, 0, 0), 1), grid_of(&cell, 1, 1, POSE(0, 0, NAN), 1),
        grid_of(&cell, 0, 1, POSE(0, 0, 0), 1),     grid_of(&cell, 1, 0, POSE(0, 0, 0), 1)};
    for (size_t i = 0; i < WEND_COUNT(grids); i++)
        ck_assert_ptr_nonnull(frame_fault(&grids[i], 0));
}
END_TEST

#define SURVEYED \
    "extends: differential\nplugin_path: ['" FIXTURE_FOLDER "']\nlayers: [%s, inflation]\n" \
    "driver: [sim, {plugin: surveyor, isolate: false}]\n"

START_TEST(the_robot_waits_for_a_map_and_goes_round_what_the_next_one_shows)
{
    write_file("floor.yaml", "bounds: [0, -1, 10, 5]");
    write_file("true.yaml",
               "{bounds: [0, -1, 10, 5], obstacles: [[[5, 0], [5.1, 0], [5.1, 2.5], [5, 2.5]]]}");
    write_file("stack.yaml", format(SURVEYED, "live_map"));
    struct run run = run_wend("drive stack.yaml --map floor.yaml --world true.yaml --start 2,1,0 "
                              "--goal 8,1 --verbose --record drive.wend --save-map saved.yaml");
    ck_assert_msg(run.exit_status == 0, "%s%s", run.out, run.err);
    assert_contains(run.err, "taking a new route");
    assert_contains(run_wend("replay drive.wend --report drive.html").out, "reproduced exactly");
    assert_contains(run_wend("map saved.yaml").out, "12700 free, 100 occupied, 11200 unknown");
}
END_TEST

START_TEST(an_isolated_drivers_grid_is_kept_when_the_queue_of_frames_is_full)
{
    wend_stack *stack = open_stack("robot: " DISC "\ndriver: surveyor", OPEN_FLOOR);
    struct drivers drivers = {0};
    wend_error error;
    assert_ok(drivers_create(&drivers, stack, &error), error);
    assert_ok(drivers_open(&drivers, &error), error);
    const struct instance *driver = drivers.items[0];
    const struct supervisor *supervisor = driver->self;
    while (atomic_load(&supervisor->frames_heard) < QUEUED_FRAMES - 1 || report_of(driver).now < 5)
        usleep(5000);

    wend_sensor_frame frame;
    ck_assert(drivers_next_frame(&drivers, &frame) && frame.kind == WEND_SENSOR_GRID);
    ck_assert_float_eq(frame.values[frame.width / 2], 1);
    drivers_close(&drivers);
}
END_TEST

START_TEST(other_layers_get_no_grids)
{
    wend_stack *stack = open_stack(format(SURVEYED, "static, obstacles"), OPEN_FLOOR);
    struct vehicle *vehicle = open_vehicle(stack, NULL, POSE(2, 2, 0));
    watch(vehicle, (wend_twist){0}, 3);
    ck_assert_uint_eq(vehicle->frames_dropped, 2);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, a_grid_that_lines_up_is_taken_cell_for_cell);
    tcase_add_test(tests, each_grid_replaces_the_last_and_only_changes_are_repainted);
    tcase_add_loop_test(tests, no_obstacle_is_lost_and_none_grows_by_more_than_a_cell, 0, 20);
    tcase_add_test(tests, a_grid_without_a_size_or_a_place_is_malformed);
    tcase_add_test(tests, the_robot_waits_for_a_map_and_goes_round_what_the_next_one_shows);
    tcase_add_test(tests, an_isolated_drivers_grid_is_kept_when_the_queue_of_frames_is_full);
    tcase_add_test(tests, other_layers_get_no_grids);
}

#include "../../../plugins/layers/obstacles/bearing.h"
#include "support/vehicles.h"

#include <wend/kit/collision.h>

static const wend_pose HERE = {5.025, 6.025, 0};
static const wend_twist STILL = {0};

static wend_stack *open_layer(const char *keys, const char *driver, const char *map)
{
    return open_stack(format("robot: " DIFFERENTIAL "\nworld: {off_map: free}\nlayers: [static, "
                             "{plugin: obstacles, %s}]\ndriver: {plugin: sim, %s}",
                             keys, driver),
                      map);
}

static struct vehicle *sensing(const char *keys, const char *driver)
{
    return open_vehicle(open_layer(keys, driver, OPEN_FLOOR), NULL, HERE);
}

static int solid_in(const wend_world *world, double x0, double y0, double x1, double y1)
{
    wend_rect area = wend_cells_under(&world->grid, (wend_box){{x0, y0}, {x1, y1}});
    int count = 0;
    for (int32_t y = area.y0; y < area.y1; y++)
        for (int32_t x = area.x0; x < area.x1; x++)
            count += wend_is_solid(world, x, y);
    return count;
}

static int solid_cells(const wend_world *world)
{
    return solid_in(world, 0, 0, 20, 12);
}

static const wend_world *update(wend_stack *stack, double now, wend_pose pose)
{
    wend_error error;
    assert_ok(world_builder_update(&stack->builder, now, pose, &error), error);
    return world_of(stack);
}

/* Shows the layer three beams straight ahead, so close together that they meet one cell. */
static const wend_world *beam(wend_stack *stack, const char *sensor, float range, int times)
{
    const struct instance *layer = stack->builder.layers[1];
    wend_sensor_frame scan = {sizeof scan,
                              WEND_SENSOR_SCAN,
                              sensor,
                              .values = (float[]){range, range, range},
                              .width = 3,
                              .height = 1,
                              .min_range = 0.1,
                              .max_range = 12,
                              .first_angle = -0.001,
                              .angle_step = 0.001};
    for (int i = 0; i < times; i++)
        layer->plugin.layer.observe(layer->self, &scan, HERE);
    return update(stack, 0, HERE);
}

START_TEST(one_return_marks_one_cell_and_only_seeing_through_it_clears_it)
{
    wend_stack *stack = open_layer("", "", OPEN_FLOOR);
    const wend_world *world = beam(stack, "a", 2, 1);
    ck_assert(solid_cells(world) == 1 && wend_is_solid(world, 140, 120));
    uint64_t revision = beam(stack, "a", 2, 100)->revision;
    const float silent[] = {NAN, -INFINITY, 0, -1, 0.05F};
    for (size_t i = 0; i < WEND_COUNT(silent); i++)
        ck_assert_uint_eq(beam(stack, "a", silent[i], 20)->revision, revision);
    ck_assert_int_eq(solid_cells(beam(stack, "a", 1, 20)), 2);

    /* Log-odds of 5, less ln(0.8 / 0.2) for each scan. */
    ck_assert_int_eq(solid_cells(beam(stack, "a", _i ? INFINITY : 9, 3)), 2);
    ck_assert_int_eq(solid_cells(beam(stack, "a", _i ? INFINITY : 9, 1)), 0);
}
END_TEST

START_TEST(a_higher_threshold_takes_more_returns)
{
    /* The odds are 7:3 after one, 49:9 after two and 343:27 after three. */
    wend_stack *stack = open_layer("mark_probability: 0.9", "", OPEN_FLOOR);
    ck_assert_int_eq(solid_cells(beam(stack, "a", 2, 2)), 0);
    ck_assert_int_eq(solid_cells(beam(stack, "a", 2, 1)), 1);
}
END_TEST

START_TEST(a_sensor_clears_only_its_own_marks)
{
    wend_stack *stack = open_layer("", "", OPEN_FLOOR);
    beam(stack, "sonar", 2, 1);
    beam(stack, "lidar", 2, 1);
    ck_assert_int_eq(solid_cells(beam(stack, "lidar", INFINITY, 50)), 1);
    ck_assert_int_eq(solid_cells(beam(stack, "sonar", INFINITY, 1)), 0);
}
END_TEST

START_TEST(the_map_is_never_freed_and_seeing_it_is_no_news)
{
    static uint8_t cells[240 * 400];
    cells[120 * 400 + 140] = WEND_OCCUPANCY_FULL;
    cells[120 * 400 + 130] = WEND_OCCUPANCY_UNKNOWN;
    wend_stack *stack = open_layer("", "", write_cell_map("m.yaml", 0.05, 400, 240, cells));
    uint64_t revision = world_of(stack)->revision;
    beam(stack, "a", 2, 10);
    ck_assert_uint_eq(beam(stack, "a", INFINITY, 10)->revision, revision);
    beam(stack, "a", 1.75F, 1);
    ck_assert_int_eq(solid_cells(beam(stack, "a", INFINITY, 10)), 2);
}
END_TEST

START_TEST(returns_from_the_robot_itself_neither_mark_nor_clear)
{
    wend_stack *stack = open_layer("", "", OPEN_FLOOR);
    beam(stack, "a", 2, 1);
    beam(stack, "a", 0.2F, 10);
    ck_assert_int_eq(solid_cells(beam(stack, "a", 0.415F, 10)), 1);
    ck_assert_int_eq(solid_cells(beam(stack, "a", 0.43F, 1)), 2);
}
END_TEST

START_TEST(marks_fade_unless_they_are_committed_or_beside_the_robot)
{
    wend_stack *stack = open_layer("fade_time: 10", "", OPEN_FLOOR);
    const struct instance *layer = stack->builder.layers[1];
    beam(stack, "a", 4, 10);
    layer->plugin.layer.commit(layer->self);
    beam(stack, "a", 3, 10);
    beam(stack, "a", 1, 10);
    ck_assert_int_eq(solid_cells(update(stack, 9.5, HERE)), 3);
    ck_assert_int_eq(solid_in(update(stack, 10.5, HERE), 8, 6, 8.1, 6.1), 0);
    ck_assert_int_eq(solid_cells(update(stack, 1000, HERE)), 2);
    ck_assert_int_eq(solid_cells(update(stack, 1011, POSE(1, 1, 0))), 1);
    ck_assert_int_eq(solid_cells(beam(stack, "a", INFINITY, 4)), 0);
}
END_TEST

START_TEST(clearing_forgets_an_area_committed_or_not)
{
    wend_stack *stack = open_layer("", "", OPEN_FLOOR);
    const struct instance *layer = stack->builder.layers[1];
    beam(stack, "a", 3, 1);
    beam(stack, "a", 2, 1);
    layer->plugin.layer.commit(layer->self);
    layer->plugin.layer.clear(layer->self, (wend_rect){140, 120, 160, 121});
    const wend_world *world = update(stack, 0, HERE);
    ck_assert(solid_cells(world) == 1 && wend_is_solid(world, 160, 120));
}
END_TEST

START_TEST(clearing_spares_what_is_beside_the_robot_in_a_blind_spot)
{
    for (int is_blind = 0; is_blind <= 1; is_blind++) {
        wend_stack *stack = open_layer("", "", OPEN_FLOOR);
        const struct instance *layer = stack->builder.layers[1];
        beam(stack, "a", 3, 1);
        beam(stack, "a", 1, 1);
        ck_assert_int_eq(solid_cells(beam(stack, "a", is_blind ? NAN : 1, 1)), 2);
        layer->plugin.layer.clear(layer->self, wend_grid_rect(&world_of(stack)->grid));
        const wend_world *world = update(stack, 0, HERE);
        ck_assert(solid_cells(world) == is_blind && wend_is_solid(world, 120, 120) == is_blind);
    }
}
END_TEST

START_TEST(the_age_is_that_of_the_most_overdue_sensor)
{
    struct vehicle *vehicle = sensing("", "lidar: {beams: 9}, cones: [{fails_at: 0.55}]");
    update(vehicle->stack, 0, HERE);
    ck_assert(isinf(vehicle->stack->builder.data_age));
    watch(vehicle, STILL, 2);
    assert_near(vehicle->stack->builder.data_age, 1.5, 1e-9);

    wend_stack *stack = open_layer("sensors: [a, b]", "", OPEN_FLOOR);
    beam(stack, "a", INFINITY, 1);
    ck_assert_int_eq(solid_cells(beam(stack, "unlisted", 2, 1)), 0);
    ck_assert(isinf(stack->builder.data_age));
    beam(stack, "b", INFINITY, 1);
    ck_assert_double_eq(stack->builder.data_age, 0);
}
END_TEST

#define ON_THE_LEFT "mount: {x: 0.2, y: 0.25, z: 0.24, yaw: 90deg}, noise: 0.005"
static const char *const SENSORS[] = {
    "lidars: [{fov: 90deg, " ON_THE_LEFT "}]",
    "lidars: [{roll: 180deg, " ON_THE_LEFT "}]",
    "lidars: [{fov: 90deg, pitch: 5deg, " ON_THE_LEFT "}]",
    "cameras: [{pitch: 15deg, roll: 10deg, " ON_THE_LEFT "}]",
    "clouds: [{fov: 90deg, beams: 120, " ON_THE_LEFT "}]",
    "cones: [{fov: 15deg, " ON_THE_LEFT "}]",
};

START_TEST(every_kind_of_sensor_marks_a_box_and_clears_it_once_it_is_gone)
{
    struct vehicle *vehicle =
        sensing("", format("%s, obstacles: [{at: [5.225, 7.775], outline: [[-0.2, 0], [0.2, 0], "
                           "[0.2, 0.02], [-0.2, 0.02]], top: 0.25, vanishes_at: 1}]",
                           SENSORS[_i]));
    const wend_world *world = watch(vehicle, STILL, 0.9);
    ck_assert_int_ge(solid_in(world, 5.01, 7.76, 5.44, 7.79), 7);
    ck_assert_int_eq(solid_in(world, 4.96, 7.71, 5.49, 7.84), solid_cells(world));
    ck_assert_int_eq(solid_cells(watch(vehicle, STILL, 0.8)), 0);
}
END_TEST

static const char *const SENSORS_IN_3D[] = {
    "cameras: [{mount: {x: 0.3, y: 0, z: 0.45}, noise: 0.005}]",
    "clouds: [{fov: 90deg, beams: 120, mount: {x: 0.3, y: 0, z: 0.45}, noise: 0.005}]",
};

START_TEST(a_low_box_stays_marked_when_it_sinks_out_of_view_and_an_overhang_never_is)
{
    struct vehicle *vehicle = sensing(
        "", format("lidar: {beams: 360}, %s, obstacles: [{at: [9, 6], radius: 0.2, top: 0.12}, "
                   "{at: [7, 6], radius: 0.5, bottom: 0.55}]",
                   SENSORS_IN_3D[_i]));
    watch(vehicle, (wend_twist){0.5, 0, 0}, 6.5);
    const wend_world *world = watch(vehicle, STILL, 2);
    assert_near(vehicle->pose.x, 8.275, 0.01);
    assert_near(wend_gap(world, &vehicle->stack->planning.body, vehicle->pose, 1), 0.1, 0.04);
    ck_assert_int_eq(solid_in(world, 8.7, 5.7, 9.3, 6.3), solid_cells(world));
}
END_TEST

#define NOISY_LIDAR "lidar: {beams: 720, fov: 270deg, rate: 40, noise: 0.01}"

/* The wall's face takes each place within a cell in turn. */
START_TEST(a_noisy_wall_is_one_cell_thick_without_holes_or_flicker)
{
    double face = 7 + _i * 0.005;
    struct vehicle *vehicle = open_vehicle(
        open_layer("", NOISY_LIDAR, OPEN_FLOOR),
        format(OPEN_FLOOR "obstacles: [[[4.5, %g], [7.5, %g], [7.5, 8], [4.5, 8]]]", face, face),
        HERE);
    uint64_t revision = watch(vehicle, STILL, 3)->revision;
    const wend_world *world = watch(vehicle, STILL, 3);
    ck_assert_int_le(solid_in(world, 0, 0, 20, 6.999), _i == 0 ? 2 : 0);
    for (int column = 0; column < 59; column++) {
        double x = 4.525 + 0.05 * column;
        ck_assert_int_ge(solid_in(world, x, 6.9, x, face + 0.016), 1);
    }
    /* Of 60 updates, a few may add a cell that a rare return has reached. */
    ck_assert_uint_le(world->revision - revision, 6);
}
END_TEST

START_TEST(shapes_that_the_map_holds_are_not_swollen_into_cells)
{
    const char *map = OPEN_FLOOR "circles: [[7, 6, 0.33]]\nobstacles: [[[3, 7], [7, 8.3], [3, 9]]]";
    struct vehicle *vehicle = open_vehicle(open_layer("", NOISY_LIDAR, map), NULL, HERE);
    ck_assert_int_eq(solid_cells(watch(vehicle, (wend_twist){0.3, 0, 0}, 3)), 0);

    const char *no_static =
        "robot: " DISC "\nlayers: [obstacles]\ndriver: {plugin: sim, " NOISY_LIDAR "}";
    vehicle = open_vehicle(open_stack(no_static, map), NULL, HERE);
    ck_assert_int_ge(solid_in(watch(vehicle, STILL, 0.1), 6.6, 5.6, 7, 6.4), 12);
}
END_TEST

START_TEST(a_noisy_view_of_a_true_cell_map_adds_nothing_to_it)
{
    const char *map = write_random_map("boxes.yaml", 1, 30);
    wend_stack *stack = open_layer("", NOISY_LIDAR, map);
    int mapped = solid_cells(world_of(stack));
    struct vehicle *vehicle =
        open_vehicle(stack, NULL, random_free_pose(stack, &(wend_random){1}, 1));
    ck_assert_int_eq(solid_cells(watch(vehicle, (wend_twist){0.4, 0, 1}, 4)), mapped);
}
END_TEST

START_TEST(heights_that_leave_nothing_to_see_are_refused)
{
    wend_stack *stack = open_layer("min_height: 0.6", "", NULL);
    wend_error error;
    assert_status(wend_stack_load_map(stack, "demo", &error), WEND_BAD_CONFIG, error);
    assert_contains(error.text, "min_height (0.6 m) must be below");
}
END_TEST

START_TEST(a_bearing_is_atan2_to_nine_places)
{
    double worst = 0;
    for (int x = -150; x <= 150; x++)
        for (int y = -150; y <= 150; y++)
            worst = wend_max(fabs(bearing_of(x / 7.0, y / 7.0) - atan2(y, x)), worst);
    ck_assert_double_lt(worst, 1e-9);
    ck_assert_double_eq(bearing_of(0, 0), 0);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, a_bearing_is_atan2_to_nine_places);
    tcase_add_loop_test(tests, one_return_marks_one_cell_and_only_seeing_through_it_clears_it, 0,
                        2);
    tcase_add_test(tests, a_higher_threshold_takes_more_returns);
    tcase_add_test(tests, a_sensor_clears_only_its_own_marks);
    tcase_add_test(tests, the_map_is_never_freed_and_seeing_it_is_no_news);
    tcase_add_test(tests, returns_from_the_robot_itself_neither_mark_nor_clear);
    tcase_add_test(tests, marks_fade_unless_they_are_committed_or_beside_the_robot);
    tcase_add_test(tests, clearing_forgets_an_area_committed_or_not);
    tcase_add_test(tests, clearing_spares_what_is_beside_the_robot_in_a_blind_spot);
    tcase_add_test(tests, the_age_is_that_of_the_most_overdue_sensor);
    tcase_add_loop_test(tests, every_kind_of_sensor_marks_a_box_and_clears_it_once_it_is_gone, 0,
                        WEND_COUNT(SENSORS));
    tcase_add_loop_test(tests,
                        a_low_box_stays_marked_when_it_sinks_out_of_view_and_an_overhang_never_is,
                        0, WEND_COUNT(SENSORS_IN_3D));
    tcase_add_loop_test(tests, a_noisy_wall_is_one_cell_thick_without_holes_or_flicker, 0, 10);
    tcase_add_test(tests, shapes_that_the_map_holds_are_not_swollen_into_cells);
    tcase_add_test(tests, a_noisy_view_of_a_true_cell_map_adds_nothing_to_it);
    tcase_add_test(tests, heights_that_leave_nothing_to_see_are_refused);
}

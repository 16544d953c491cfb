#include "support/vehicles.h"

START_TEST(it_accelerates_at_the_limit_and_only_as_its_drive_allows)
{
    wend_simulator_truth truth =
        hold(put_down(DIFFERENTIAL, "", OPEN_FLOOR, POSE(5, 6, 0)), (wend_twist){9, 9, 0}, 2);
    ck_assert(fabs(truth.pose.x - 6.5) < 1e-6 && truth.pose.y == 6);
    truth = hold(put_down(HOLONOMIC, "", OPEN_FLOOR, POSE(5, 6, 0)), (wend_twist){0, 9, 0}, 2);
    ck_assert(truth.pose.x == 5 && fabs(truth.pose.y - 7.5) < 1e-6);
    truth = hold(put_down(DIFFERENTIAL, "", OPEN_FLOOR, POSE(5, 6, 0)), (wend_twist){0, 0, 9}, 1);
    assert_near(truth.pose.yaw, 1.5 - 1.5 * 0.5 / 2, 1e-6);
}
END_TEST

START_TEST(a_car_keeps_to_its_turning_circle_and_steering_rate)
{
    wend_simulator_truth truth =
        hold(put_down(CAR, "", OPEN_FLOOR, POSE(5, 6, 0)), (wend_twist){1, 0, 9}, 3);
    assert_near(wend_pose_distance(truth.pose, POSE(5, 7, 0)), 1, 1e-6);
    write_file("slow.yaml", "{extends: car, max_steering_rate: 0.2}");
    truth = hold(put_down("slow.yaml", "", OPEN_FLOOR, POSE(5, 6, 0)), (wend_twist){1, 0, 9}, 2);
    assert_near(truth.velocity.turn_rate, tan(0.4) / 0.65, 1e-6);
}
END_TEST

START_TEST(commands_arrive_late_and_the_watchdog_stops_it)
{
    struct vehicle *vehicle = put_down(DISC, "latency: 0.25", OPEN_FLOOR, POSE(5, 6, 0));
    assert_near(hold(vehicle, (wend_twist){1, 0, 0}, 0.75).velocity.speed, 0.5, 1e-6);
    ck_assert_double_gt(wait_for(vehicle, 0.45).velocity.speed, 0.9);
    ck_assert_double_eq(wait_for(vehicle, 1.1).velocity.speed, 0);
}
END_TEST

START_TEST(it_collides_with_the_thinnest_wall)
{
    struct vehicle *vehicle =
        put_down(DISC, "", OPEN_FLOOR "obstacles: [[[8, 0], [8.001, 0], [8, 12]]]", POSE(5, 6, 0));
    ck_assert(!hold(vehicle, (wend_twist){1, 0, 0}, 3.2).collided);
    wend_simulator_truth truth = hold(vehicle, (wend_twist){1, 0, 0}, 2);
    ck_assert(truth.collided && fabs(truth.pose.x - 7.75) < 0.006);
}
END_TEST

START_TEST(odometry_drifts_as_a_random_walk)
{
    struct vehicle *vehicle =
        put_down(DISC, "position_noise: 0.05, reports_pose: false", OPEN_FLOOR, POSE(5, 6, 0));
    wend_error error;
    double squares = 0;
    for (uint64_t seed = 0; seed < 200; seed++) {
        wend_simulator_scene scene = {sizeof scene, world_of(vehicle->stack), POSE(5, 6, 0), seed};
        assert_ok(vehicle->simulator.place(vehicle->driver->self, &scene, &error), error);
        hold(vehicle, (wend_twist){1, 0, 0}, 4.5);
        wend_driver_report report = {sizeof report};
        assert_ok(vehicle->driver->plugin.driver.report(vehicle->driver->self, &report, &error),
                  error);
        ck_assert_uint_eq(report.flags, WEND_REPORT_ODOMETRY);
        squares += pow(report.odometry.x - 4, 2);
    }
    assert_near(sqrt(squares / 200), 0.05 * sqrt(4), 0.015);
}
END_TEST

static wend_sensor_frame next_frame(struct vehicle *vehicle)
{
    wend_sensor_frame frame = {sizeof frame};
    ck_assert(vehicle->driver->plugin.driver.next_frame(vehicle->driver->self, &frame));
    return frame;
}

START_TEST(the_lidar_measures_circles_edges_and_cells)
{
    const char *lidar = "lidar: {beams: 5, fov: 180deg, range: 8, mount: [0.5, 0]}";
    wend_sensor_frame scan = next_frame(
        put_down(DISC, lidar,
                 OPEN_FLOOR "circles: [[5, 9, 1]]\nobstacles: [[[7, 5], [9, 5], [9, 9], [7, 9]]]",
                 POSE(5, 3.5, WEND_PI / 2)));
    ck_assert(scan.width == 5 && scan.first_angle == -WEND_PI / 2 && scan.mount.x == 0.5 &&
              isinf(scan.values[0]));
    const double expected[] = {2 * WEND_SQRT2, 4, 5 * WEND_SQRT2, 5};
    for (size_t i = 0; i < WEND_COUNT(expected); i++)
        assert_near(scan.values[i + 1], expected[i], 1e-5);

    static uint8_t cells[100 * 100];
    cells[70 * 100 + 50] = WEND_OCCUPANCY_FULL;
    scan = next_frame(put_down(DISC, lidar, write_cell_map("cell.yaml", 0.1, 100, 100, cells),
                               POSE(5.05, 2, WEND_PI / 2)));
    assert_near(scan.values[2], 4.5, 1e-5);
}
END_TEST

START_TEST(scans_come_at_their_rate_with_their_noise)
{
    struct vehicle *vehicle = put_down(
        DISC, "lidar: {beams: 2000, fov: 1e-6, rate: 40, noise: 0.02}", OPEN_FLOOR, POSE(15, 6, 0));
    wait_for(vehicle, 0.06);
    wend_sensor_frame scan;
    for (int i = 0; i < 3; i++)
        assert_near((scan = next_frame(vehicle)).stamp, i * 0.025, 1e-9);
    double squares = 0;
    for (uint32_t i = 0; i < scan.width; i++)
        squares += pow(scan.values[i] - 5, 2);
    assert_near(sqrt(squares / scan.width), 0.02, 0.002);
    ck_assert(!vehicle->driver->plugin.driver.next_frame(vehicle->driver->self, &scan));
}
END_TEST

START_TEST(a_depth_camera_sees_the_floor_a_low_box_and_the_wall_above_it)
{
    wend_sensor_frame image = next_frame(
        put_down(DISC,
                 "cameras: [{width: 5, height: 5, fov: 90deg, mount: {x: 0, y: 0, z: 1}}], "
                 "obstacles: [{at: [17, 6], outline: [[0, -0.1], [1, -0.1], [1, 0.1], [0, 0.1]], "
                 "top: 0.1}]",
                 OPEN_FLOOR, POSE(15, 6, 0)));
    ck_assert(image.kind == WEND_SENSOR_DEPTH && image.width == 5 && image.height == 5);
    assert_near(image.focal_x, 2.5, 1e-9);
    /* The rows fall by -0.8, -0.4, 0, 0.4 and 0.8 for each metre of depth. */
    const double middle_column[] = {5, 5, 5, 0.9 / 0.4, 1 / 0.8};
    for (size_t row = 0; row < 5; row++)
        assert_near(image.values[row * 5 + 2], middle_column[row], 1e-5);
    assert_near(image.values[3 * 5 + 1], 1 / 0.4, 1e-5);
}
END_TEST

START_TEST(a_cloud_holds_the_rays_that_met_something)
{
    wend_sensor_frame cloud = next_frame(
        put_down(DISC,
                 "clouds: [{beams: 4, rings: 3, vertical_fov: 90deg, range: 3, mount: {x: 0, y: 0, "
                 "z: 0.5, yaw: 45deg}}], obstacles: [{at: [6, 6], radius: 0.5, bottom: 1.5}]",
                 OPEN_FLOOR, POSE(5, 6, 0)));
    ck_assert(cloud.kind == WEND_SENSOR_CLOUD && cloud.width == 5);
    for (size_t i = 0; i < 4; i++)
        assert_near(cloud.values[3 * i + 2], -0.5, 1e-6);
    const double underside[] = {1 / WEND_SQRT2, -1 / WEND_SQRT2, 1};
    for (size_t i = 0; i < 3; i++)
        assert_near(cloud.values[12 + i], underside[i], 1e-6);
}
END_TEST

START_TEST(sensors_keep_their_own_mounts_and_rates_and_may_fail)
{
    struct vehicle *vehicle = put_down(
        DISC,
        "cones: [{name: rear, fov: 60deg, mount: {x: -0.25, y: 0, z: 0.1, yaw: 180deg}, rate: 5, "
        "fails_at: 0.3}], lidars: [{name: cliff, beams: 3, fov: 60deg, rate: 4, pitch: 30deg}, "
        "{name: tipped, beams: 3, fov: 60deg, rate: 1, range: 3, roll: 90deg}], "
        "obstacles: [{at: [2.75, 7], radius: 0.5}]",
        OPEN_FLOOR, POSE(5, 6, 0));
    wait_for(vehicle, 0.45);
    const char *heard = "";
    for (wend_sensor_frame frame = {sizeof frame};
         vehicle->driver->plugin.driver.next_frame(vehicle->driver->self, &frame);) {
        heard = format("%s%s %.2f, ", heard, frame.sensor, frame.stamp);
        if (frame.kind == WEND_SENSOR_RANGE)
            assert_near(frame.values[0], sqrt(5) - 0.5, 0.002);
        else
            assert_near(frame.values[frame.mount.roll == 0], 0.2 / sin(WEND_PI / 6), 1e-6);
    }
    ck_assert_str_eq(heard, "cliff 0.00, tipped 0.00, rear 0.00, rear 0.20, cliff 0.25, ");
}
END_TEST

START_TEST(obstacles_appear_move_turn_back_and_vanish_in_the_map_frame)
{
    write_file("m.pgm", "P2 2 2 255 255 255 255 255\n");
    write_file("m.yaml", "{image: m.pgm, resolution: 10, origin: [100, 200, 0.5], negate: 0, "
                         "occupied_thresh: 0.65, free_thresh: 0.196}");
    struct vehicle *vehicle =
        put_down(DISC,
                 "lidar: {beams: 1, rate: 1, range: 6}, obstacles: [{at: [107, 210], outline: [[0, "
                 "-1], [1, 0], [0, 1]], velocity: [1, 0], appears_at: 0.5, turns_after: 2, "
                 "vanishes_at: 5.5}]",
                 "m.yaml", POSE(105, 210, 0));
    wait_for(vehicle, 6);
    const double expected[] = {INFINITY, 2.5, 3.5, 3.5, 2.5, 2.5, INFINITY};
    for (size_t i = 0; i < WEND_COUNT(expected); i++) {
        float range = next_frame(vehicle).values[0];
        ck_assert_msg(range == expected[i] || fabs(range - expected[i]) < 1e-5, "%zu: %g", i,
                      range);
    }
}
END_TEST

static const struct {
    const char *obstacle;
    double speed, touches_at;
} ENCOUNTERS[] = {
    {"at: [8, 6], radius: 0.6, top: 0.05", 1, 2.5},
    {"at: [7.4, 6], outline: [[0, -2], [0.001, 0], [0, 2]], bottom: 0.45", 1, 2.5},
    {"at: [8, 6], radius: 0.6, bottom: 0.55", 1, INFINITY},
    {"at: [8, 6], radius: 0.6, vanishes_at: 2.4", 1, INFINITY},
    {"at: [5, 9], radius: 0.25, velocity: [0, -1]", 0, 2.5},
    {"at: [5, 6], outline: [[-3, -3], [3, -3], [0, 3]], appears_at: 2.5", 0, 2.5},
};

START_TEST(it_collides_with_obstacles_that_are_there_and_low_enough)
{
    struct vehicle *vehicle =
        put_down(DIFFERENTIAL, format("obstacles: [{%s}]", ENCOUNTERS[_i].obstacle), OPEN_FLOOR,
                 POSE(5, 6, 0));
    wend_twist twist = {ENCOUNTERS[_i].speed, 0, 0};
    ck_assert(!hold(vehicle, twist, 2.45).collided);
    ck_assert_int_eq(hold(vehicle, twist, 0.1).collided, isfinite(ENCOUNTERS[_i].touches_at));
}
END_TEST

static const char *const MISTAKES[][2] = {
    {"obstacles: [{at: [1, 2]}]", "the obstacle at (1, 2) needs either a radius or an outline"},
    {"obstacles: [{at: [1, 2], radius: 1, bottom: 3}]", "top above its bottom"},
    {"obstacles: [{at: [1, 2], radius: 1, appears_at: 3, vanishes_at: 2}]", "vanishes before"},
    {"cones: [{}, {}]", "two sensors are called \"cone\""},
    {"cameras: [{min_range: 9}]", "\"camera\" needs its min_range below its range"},
};

START_TEST(settings_that_make_no_sense_are_refused)
{
    wend_stack *stack = open_stack(
        format("robot: " DISC "\ndriver: {plugin: sim, %s}", MISTAKES[_i][0]), OPEN_FLOOR);
    struct vehicle vehicle = {0};
    wend_error error;
    assert_status(vehicle_open(&vehicle, stack, &(wend_navigator_options){0}, &error),
                  WEND_BAD_CONFIG, error);
    assert_contains(error.text, MISTAKES[_i][1]);
    vehicle_close(&vehicle);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, it_accelerates_at_the_limit_and_only_as_its_drive_allows);
    tcase_add_test(tests, a_car_keeps_to_its_turning_circle_and_steering_rate);
    tcase_add_test(tests, commands_arrive_late_and_the_watchdog_stops_it);
    tcase_add_test(tests, it_collides_with_the_thinnest_wall);
    tcase_add_test(tests, odometry_drifts_as_a_random_walk);
    tcase_add_test(tests, the_lidar_measures_circles_edges_and_cells);
    tcase_add_test(tests, scans_come_at_their_rate_with_their_noise);
    tcase_add_test(tests, a_depth_camera_sees_the_floor_a_low_box_and_the_wall_above_it);
    tcase_add_test(tests, a_cloud_holds_the_rays_that_met_something);
    tcase_add_test(tests, sensors_keep_their_own_mounts_and_rates_and_may_fail);
    tcase_add_test(tests, obstacles_appear_move_turn_back_and_vanish_in_the_map_frame);
    tcase_add_loop_test(tests, it_collides_with_obstacles_that_are_there_and_low_enough, 0,
                        WEND_COUNT(ENCOUNTERS));
    tcase_add_loop_test(tests, settings_that_make_no_sense_are_refused, 0, WEND_COUNT(MISTAKES));
}

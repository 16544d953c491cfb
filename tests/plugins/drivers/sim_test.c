#include "host/drive/vehicle.h"
#include "support/lifetime.h"
#include "support/support.h"

static void close_vehicle(void *vehicle)
{
    vehicle_close(vehicle);
}

static struct vehicle *put_down(const char *robot, const char *keys, const char *map,
                                wend_pose start)
{
    wend_stack *stack =
        open_stack(format("robot: %s\ndriver: {plugin: sim, %s}", robot, keys), map);
    struct vehicle *vehicle =
        until_test_ends(wend_arena_array(test_arena(), 1, sizeof *vehicle), close_vehicle);
    wend_error error;
    assert_ok(
        vehicle_open(vehicle, stack,
                     &(wend_navigator_options){.flags = WEND_NAVIGATOR_HAS_START, .start = start},
                     &error),
        error);
    return vehicle;
}

static wend_simulator_truth wait_for(struct vehicle *vehicle, double seconds)
{
    wend_simulator_truth truth = {sizeof truth};
    vehicle->simulator.advance(vehicle->driver->self, seconds);
    vehicle->simulator.truth(vehicle->driver->self, &truth);
    return truth;
}

static wend_simulator_truth hold(struct vehicle *vehicle, wend_twist twist, double seconds)
{
    wend_error error;
    wend_command command = {sizeof command, twist, atan(twist.turn_rate), 0.3};
    for (long i = 0; i < lround(seconds / 0.05); i++) {
        assert_ok(vehicle_command(vehicle, command, &error), error);
        wait_for(vehicle, 0.05);
    }
    return wait_for(vehicle, 0);
}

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

static wend_sensor_frame next_scan(struct vehicle *vehicle)
{
    wend_sensor_frame frame = {sizeof frame};
    ck_assert(vehicle->driver->plugin.driver.next_frame(vehicle->driver->self, &frame));
    return frame;
}

START_TEST(the_lidar_measures_circles_edges_and_cells)
{
    const char *lidar = "lidar: {beams: 5, fov: 180deg, range: 8, mount: [0.5, 0]}";
    wend_sensor_frame scan = next_scan(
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
    scan = next_scan(put_down(DISC, lidar, write_cell_map("cell.yaml", 0.1, 100, 100, cells),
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
        assert_near((scan = next_scan(vehicle)).stamp, i * 0.025, 1e-9);
    double squares = 0;
    for (uint32_t i = 0; i < scan.width; i++)
        squares += pow(scan.values[i] - 5, 2);
    assert_near(sqrt(squares / scan.width), 0.02, 0.002);
    ck_assert(!vehicle->driver->plugin.driver.next_frame(vehicle->driver->self, &scan));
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
}

/* Whole drives, in which the stack's map is empty or wrong and only its sensors can tell. */
#include "support/support.h"

#include <wend/kit/dynamics.h>

#define LIDAR "lidar: {beams: 360, noise: 0.01}"
#define SMALL_FLOOR "bounds: [0, 0, 12, 8]\n"
#define ISLAND "obstacles: [[[3, 2], [9, 2], [9, 6], [3, 6]]]"
#define BARRIER "{at: [7, 1], outline: [[0, -1], [0.2, -1], [0.2, 1], [0, 1]]"

static wend_stack *open_with(const char *layers, const char *controller, const char *driver,
                             const char *map)
{
    return open_stack(format("world: {distance_limit: 0.5}\nrobot: " DIFFERENTIAL
                             "\nlayers: [static, %s, {plugin: inflation, "
                             "safety_distance: 0.05}]\nplanner: hybrid_astar\noptimizers: "
                             "[speed_profile]\ncontroller: %s\ndriver: {plugin: sim, %s}",
                             layers, controller, driver),
                      map);
}

static struct trial *drive_past(const char *driver, const char *map, double y)
{
    return drive_to(open_with("obstacles", "pure_pursuit", driver, map), POSE(1, y, 0),
                    POSE(11, y, NAN));
}

/* How far an arrived robot strayed from a line. */
static double detour(const struct trial *trial, double y)
{
    assert_ok(trial->status, trial->error);
    double most = 0;
    for (uint32_t i = 0; i < trial->rows.count; i++)
        most = wend_max(most, fabs(trial->rows.states[i].pose.y - y));
    return most;
}

START_TEST(with_an_empty_map_it_finds_its_way_out_of_a_trap)
{
    const char *world = write_file("trap.yaml", SMALL_FLOOR
                                   "obstacles: [[[3, 2], [7, 2], [7, 6], [3, 6], [3, 5.8], [6.8, "
                                   "5.8], [6.8, 2.2], [3, 2.2]]]");
    wend_stack *stack =
        open_with("obstacles", "pure_pursuit", "lidar: {beams: 360, range: 2.5}", SMALL_FLOOR);
    wend_goal goal = goal_at(stack, POSE(11, 4, NAN));
    struct trial_query query = {
        .start = POSE(1, 4, 0), .goals = &goal, .goal_count = 1, .world = world};
    ck_assert_double_gt(detour(drive_query(stack, query), 4), 2.25);
}
END_TEST

START_TEST(a_corridor_that_becomes_blocked_is_given_up_for_another)
{
    ck_assert_double_lt(detour(drive_past(LIDAR, SMALL_FLOOR ISLAND, 1), 1), 0.3);
    ck_assert_double_gt(detour(drive_past(LIDAR ", obstacles: [" BARRIER ", appears_at: 3}]",
                                          SMALL_FLOOR ISLAND, 1),
                               1),
                        5);
}
END_TEST

START_TEST(an_obstacle_that_vanishes_is_forgotten_and_its_place_driven_through)
{
    struct trial *trial =
        drive_past(LIDAR ", obstacles: [" BARRIER ", vanishes_at: 1}]", SMALL_FLOOR ISLAND, 1);
    ck_assert_double_lt(detour(trial, 1), 2);
    ck_assert_uint_ge(trial->feedback.plans, 2);
}
END_TEST

static const char *const SENSORS_IN_3D[] = {
    "cameras: [{mount: {x: 0.3, y: 0, z: 0.45}, pitch: 10deg, rate: 5, noise: 0.005}]",
    "clouds: [{beams: 240, mount: {x: 0, y: 0, z: 0.45}, rate: 5, noise: 0.005}]",
};

START_TEST(a_box_below_the_lidar_is_avoided_only_with_a_3d_sensor)
{
    const char *box = LIDAR ", obstacles: [{at: [6, 4], radius: 0.4, top: 0.15}]";
    struct trial *blind = drive_past(box, SMALL_FLOOR, 4);
    assert_status(blind->status, WEND_COLLIDED, blind->error);
    ck_assert_double_gt(
        detour(drive_past(format("%s, %s", box, SENSORS_IN_3D[_i]), SMALL_FLOOR, 4), 4), 0.65);
}
END_TEST

START_TEST(an_overhang_is_driven_under_only_if_the_robot_fits)
{
    const char *sensors = format(LIDAR ", %s", SENSORS_IN_3D[_i]);
    const char *high = format("%s, obstacles: [{at: [6, 4], radius: 0.6, bottom: 0.55}]", sensors);
    const char *low = format("%s, obstacles: [{at: [6, 4], radius: 0.6, bottom: 0.4}]", sensors);
    ck_assert_double_lt(detour(drive_past(high, SMALL_FLOOR, 4), 4), 0.15);
    ck_assert_double_gt(detour(drive_past(low, SMALL_FLOOR, 4), 4), 0.85);
}
END_TEST

START_TEST(a_lidar_that_falls_silent_stops_the_robot)
{
    struct trial *trial =
        drive_past("lidar: {beams: 90, fails_at: 2}, cones: [{}]", SMALL_FLOOR, 4);
    assert_status(trial->status, WEND_STALE_DATA, trial->error);
    /* One second until it counts as silent, and one more to brake. */
    ck_assert_double_gt(trial->rows.states[lround(2 / 0.05)].velocity.speed, 0.9);
    for (uint32_t i = (uint32_t)lround(4 / 0.05); i < trial->rows.count; i++)
        assert_near(wend_twist_speed(trial->rows.states[i].velocity), 0, 1e-9);
}
END_TEST

START_TEST(without_a_word_from_a_sensor_the_robot_never_starts)
{
    struct trial *trial = drive_past("", SMALL_FLOOR, 4);
    assert_status(trial->status, WEND_STALE_DATA, trial->error);
    ck_assert_double_eq(trial_length(trial), 0);
}
END_TEST

/* A walker who heeds nothing, timed to meet a robot that goes straight on at full speed. */
static struct trial *cross_a_walker(const char *layers, const char *controller, uint64_t seed)
{
    wend_random random = {seed};
    double x = wend_random_uniform(&random, 3, 4), meeting = x - 0.4;
    double speed = wend_random_uniform(&random, 0.5, 1.2);
    double heading = wend_random_uniform(&random, 1, WEND_PI - 1);
    heading += WEND_PI * wend_random_index(&random, 2);
    wend_point velocity = {speed * cos(heading), speed * sin(heading)};
    const char *driver =
        format(LIDAR ", obstacles: [{at: [%f, %f], radius: 0.25, velocity: [%f, %f]}]",
               x - meeting * velocity.x, 5 - meeting * velocity.y, velocity.x, velocity.y);
    wend_stack *stack = open_with(layers, controller, driver, "bounds: [0, 0, 7, 10]");
    wend_goal goal = goal_at(stack, POSE(5.5, 5, NAN));
    return drive_query(stack, (struct trial_query){POSE(1, 5, 0), &goal, 1, seed});
}

START_TEST(crossing_traffic_is_avoided_from_scans_alone)
{
    struct trial *heedless = cross_a_walker("static", "pure_pursuit", (uint64_t)_i);
    assert_status(heedless->status, WEND_COLLIDED, heedless->error);
    struct trial *trial =
        cross_a_walker("obstacles, moving_obstacles", "{plugin: mppi, rollouts: 64}", (uint64_t)_i);
    assert_ok(trial->status, trial->error);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, with_an_empty_map_it_finds_its_way_out_of_a_trap);
    tcase_add_test(tests, a_corridor_that_becomes_blocked_is_given_up_for_another);
    tcase_add_test(tests, an_obstacle_that_vanishes_is_forgotten_and_its_place_driven_through);
    tcase_add_loop_test(tests, a_box_below_the_lidar_is_avoided_only_with_a_3d_sensor, 0,
                        WEND_COUNT(SENSORS_IN_3D));
    tcase_add_loop_test(tests, an_overhang_is_driven_under_only_if_the_robot_fits, 0,
                        WEND_COUNT(SENSORS_IN_3D));
    tcase_add_test(tests, a_lidar_that_falls_silent_stops_the_robot);
    tcase_add_test(tests, without_a_word_from_a_sensor_the_robot_never_starts);
    tcase_add_loop_test(tests, crossing_traffic_is_avoided_from_scans_alone, 0, 50);
}

/* The ros2 driver's names, clocks, transforms and conversions. Nothing here opens a socket. */
#include "intake.h"
#include "samples.h"
#include "support/lifetime.h"
#include "support/support.h"

#define assert_fine(fault) \
    do { \
        const char *text = (fault); \
        ck_assert_msg(!text, "%s", text); \
    } while (0)
#define assert_fault(fault, part) \
    do { \
        const char *text = (fault); \
        ck_assert_ptr_nonnull(text); \
        assert_contains(text, part); \
    } while (0)

static const struct {
    const char *namespace, *name, *full;
} NAMES[] = {
    {"/", "scan", "/scan"},       {"", "scan", "/scan"},
    {"tug", "scan", "/tug/scan"}, {"/a/b_2", "c/d", "/a/b_2/c/d"},
    {"tug", "/tf", "/tf"},        {"tug/", "scan", NULL},
    {"2tug", "scan", NULL},       {"/", "front scan", NULL},
    {"/", "scan/", NULL},         {"/", "/", NULL},
};

START_TEST(topics_are_named_by_the_rules_of_ros)
{
    char full[NAME_SIZE];
    wend_error error;
    assert_status(resolve_topic(NAMES[_i].namespace, NAMES[_i].name, full, &error),
                  NAMES[_i].full ? WEND_OK : WEND_BAD_CONFIG, error);
    if (NAMES[_i].full)
        ck_assert_str_eq(full, NAMES[_i].full);
}

static const struct {
    const char *only, *range;
    int32_t discovery;
    bool is_confined;
} RANGES[] = {
    {"", "", DISCOVERY_ENVIRONMENT, true},
    {"0", "SUBNET", DISCOVERY_ENVIRONMENT, false},
    {"1", "SUBNET", DISCOVERY_ENVIRONMENT, true},
    {"", "SUBNET", DISCOVERY_LOCALHOST, true},
    {"", "LOCALHOST", DISCOVERY_SUBNET, true},
    {"1", "", DISCOVERY_SUBNET, true},
    {"", "", DISCOVERY_SUBNET, false},
};

START_TEST(whoever_asks_for_confinement_gets_it)
{
    setenv("ROS_LOCALHOST_ONLY", RANGES[_i].only, 1);
    setenv("ROS_AUTOMATIC_DISCOVERY_RANGE", RANGES[_i].range, 1);
    struct network network;
    wend_error error;
    assert_ok(
        choose_network(&(struct settings){.discovery = RANGES[_i].discovery}, &network, &error),
        error);
    ck_assert_int_eq(network.is_confined, RANGES[_i].is_confined);
}

START_TEST(the_domain_is_the_stacks_or_else_the_environments)
{
    struct network network;
    wend_error error;
    struct settings open = {.domain_id = -1}, fixed = {.domain_id = 7};
    unsetenv("ROS_AUTOMATIC_DISCOVERY_RANGE");
    unsetenv("ROS_DOMAIN_ID");
    ck_assert(choose_network(&open, &network, &error) == WEND_OK && network.domain_id == 0);
    setenv("ROS_DOMAIN_ID", "42", 1);
    ck_assert(choose_network(&open, &network, &error) == WEND_OK && network.domain_id == 42);
    ck_assert(choose_network(&fixed, &network, &error) == WEND_OK && network.domain_id == 7);
    const char *const bad[] = {"233", "-1", "4.5", "four"};
    for (size_t i = 0; i < WEND_COUNT(bad); i++) {
        setenv("ROS_DOMAIN_ID", bad[i], 1);
        assert_status(choose_network(&open, &network, &error), WEND_BAD_CONFIG, error);
        assert_contains(error.text, bad[i]);
    }
    setenv("ROS_AUTOMATIC_DISCOVERY_RANGE", "OFF", 1);
    assert_status(choose_network(&fixed, &network, &error), WEND_BAD_CONFIG, error);
}

static double age_of(struct clock *clock, double stamp, double wall)
{
    double time = NAN;
    clock_follow(clock, at_time(stamp), wall);
    assert_fine(clock_place(clock, at_time(stamp), wall, &time));
    return clock_now(clock, wall) - time;
}

START_TEST(a_robots_clock_may_be_far_off_and_late_data_stays_late)
{
    struct clock clock = clock_start(STAMPS_ROBOT, 100, 1.8e9);
    assert_near(age_of(&clock, 5000, 101), 0, 1e-6);
    for (int i = 1; i <= 100; i++)
        assert_near(age_of(&clock, 5000 + 0.1 * i, 101.8 + 0.1 * i), 0.8, 0.012);
    assert_near(age_of(&clock, 5011, 112), 0, 1e-6);
    ros_Time sent = clock_stamp(&clock, 112.25, 0.5);
    assert_near(sent.sec + 1e-9 * sent.nanosec, 5011.75, 1e-6);

    double time;
    assert_fault(clock_place(&clock, at_time(5012), 112, &time), "ahead");
    assert_fault(clock_place(&clock, at_time(5008), 112, &time), "old");
    assert_fine(clock_place(&clock, at_time(0), 112, &time));
    assert_near(time, 12, 1e-9);
}

START_TEST(a_robots_clock_may_drift_and_step_but_not_freeze)
{
    struct clock clock = clock_start(STAMPS_ROBOT, 0, 0);
    for (int second = 0; second < 3600; second++)
        assert_near(age_of(&clock, 1e6 + second * (1 - 5e-4), second), 0, 1e-6);
    assert_near(age_of(&clock, 1.8e9, 3600), 0, 1e-6);
    assert_near(age_of(&clock, 20, 3601), 0, 1e-6);
    assert_near(age_of(&clock, 21, 3700), 0, 1e-6);
    assert_near(age_of(&clock, 21, 3701), 1, 1e-6);
}

START_TEST(simulated_time_follows_the_simulator_and_never_runs_back)
{
    struct clock clock = clock_start(STAMPS_SIMULATED, 0, 1.8e9);
    for (int i = 0; i <= 100; i++)
        clock_tick(&clock, at_time(50 + 0.02 * i), 0.1 * i);
    assert_near(clock_now(&clock, 10), 2, 1e-6);
    ck_assert_int_eq(clock_stamp(&clock, 10.1, 0.5).sec, 52);

    /* Paused, it repeats its time, and what it last sent grows old. */
    clock_tick(&clock, at_time(52), 12);
    assert_near(age_of(&clock, 52, 12), 1.75, 1e-6);
    clock_tick(&clock, at_time(0.5), 12);
    assert_near(clock_now(&clock, 12), 3.75, 1e-6);
    assert_near(age_of(&clock, 0.6, 12.1), 0, 1e-6);
    assert_near(clock_now(&clock, 12.1), 3.85, 1e-6);
}

START_TEST(by_arrival_any_stamp_will_do)
{
    struct clock clock = clock_start(STAMPS_ARRIVAL, 10, 0);
    double time;
    assert_fine(clock_place(&clock, at_time(1e9), 13, &time));
    assert_near(time, 3, 1e-9);
}

static struct intake *new_intake(const char *settings)
{
    wend_stack *stack =
        open_stack(format("robot: " DIFFERENTIAL "\ndriver: {plugin: ros2, %s}", settings), NULL);
    struct intake *intake = wend_arena_array(test_arena(), 1, sizeof *intake);
    wend_setup setup = {.robot = &stack->robot,
                        .settings = stack->components[WEND_KIND_DRIVER].items->settings};
    intake_start(intake, &setup, 0, 0);
    return intake;
}

static const char *join(struct intake *intake, ros_TransformStamped transform, bool is_static)
{
    return take_transforms(intake, &(ros_TFMessage){SEQUENCE(&transform, 1)}, is_static);
}

static const char *move(struct intake *intake, double wall, wend_pose pose)
{
    ros_Odometry odometry = odometry_at(1000 + wall, pose);
    intake->wall = wall;
    return take_odometry(intake, &odometry);
}

START_TEST(a_mount_turns_points_as_its_quaternion_does)
{
    wend_random random = {1};
    for (int i = 0; i < 200; i++) {
        double q[4];
        for (int j = 0; j < 4; j++)
            q[j] = wend_random_uniform(&random, -1, 1);
        /* The first looks straight down, and is turned about that line. */
        ros_Quaternion turn =
            i ? (ros_Quaternion){q[0], q[1], q[2], q[3]} : (ros_Quaternion){-0.3, 0.7, 0.3, 0.7};
        wend_view view;
        ck_assert(view_from_ros(&(ros_Pose){.orientation = turn}, &view));
        view = wend_view_of((wend_pose){0}, view_to_mount(&view));

        /* A rotation keeps its axis, and its trace and its skew part give the angle. */
        wend_vector axis = {turn.x, turn.y, turn.z};
        wend_vector moved = wend_along(wend_view_turn(&view, axis), axis, -1);
        double sine = sqrt(wend_dot(axis, axis)), angle = 2 * atan2(sine, turn.w);
        assert_near(wend_dot(moved, moved), 0, 1e-12);
        assert_near(view.forward.x + view.left.y + view.up.z, 1 + 2 * cos(angle), 1e-6);
        assert_near(view.forward.y - view.left.x, 2 * sin(angle) * axis.z / sine, 1e-6);
    }
}

START_TEST(a_mount_is_found_up_and_down_the_tree)
{
    struct intake *intake = new_intake("base_height: 0.1");
    assert_fine(move(intake, 0, POSE(0, 0, 0)));
    assert_fine(join(intake, joint("chassis", "base_link", POSE(1, 0, WEND_PI / 2)), true));
    assert_fine(join(intake, joint("/chassis", "mast", (wend_pose){1, 2, 0, 0.5}), true));
    wend_sensor_frame frame = {0};
    ros_Header header = {.frame_id = "/laser"};
    assert_fault(place_frame(intake, &header, &frame), "from \"base_link\" to \"laser\"");
    assert_fine(join(intake, joint("mast", "laser", POSE(0.25, 0, 0)), false));
    assert_fine(place_frame(intake, &header, &frame));
    assert_pose(POSE(frame.mount.x, frame.mount.y, frame.mount.yaw), POSE(2, -0.25, -WEND_PI / 2));
    assert_near(frame.mount.z, 0.6, 1e-9);

    intake->wall = 1.1;
    assert_fault(place_frame(intake, &header, &frame), "no current transform");
    assert_fine(place_frame(intake, &(ros_Header){.frame_id = "mast"}, &frame));
    assert_fault(place_frame(intake, &(ros_Header){.frame_id = "odom"}, &frame), "fixed frame");
    assert_fault(place_frame(intake, &(ros_Header){.frame_id = ""}, &frame), "no frame");
}

START_TEST(bad_transforms_are_refused)
{
    struct intake *intake = new_intake("");
    assert_fine(join(intake, joint("a", "b", POSE(1, 0, 0)), true));
    assert_fine(join(intake, joint("b", "c", POSE(1, 0, 0)), true));
    assert_fault(join(intake, joint("c", "a", POSE(1, 0, 0)), true), "ancestor");
    assert_fault(join(intake, joint("a", "a", POSE(1, 0, 0)), true), "ancestor");
    assert_fault(join(intake, joint("", "b", POSE(1, 0, 0)), true), "name");
    assert_fault(join(intake, joint("a", "b", POSE(NAN, 0, 0)), true), "finite");
    assert_fault(join(intake, (ros_TransformStamped){{.frame_id = "a"}, "b"}, true), "zero");
    for (int i = 3; i < MAX_FRAMES; i++)
        assert_fine(join(intake, joint("a", (char *)format("f%d", i), POSE(0, 0, 0)), true));
    assert_fault(join(intake, joint("a", "more", POSE(0, 0, 0)), true), "too many");
    wend_view view;
    ck_assert(tree_look_up(&intake->tree, "c", "a", 0, &view));
    assert_pose(view_to_pose(&view), POSE(-2, 0, 0));
}

START_TEST(odometry_is_moved_to_the_base)
{
    struct intake *intake = new_intake("base_frame: axle");
    assert_fine(join(intake, joint("axle", "base_link", POSE(0.5, 0, 0)), true));
    ros_Odometry odometry = odometry_at(1, POSE(3, 4, WEND_PI / 2));
    odometry.twist = (ros_Twist){.linear = {1, 0.2, 0}, .angular.z = 0.4};
    assert_fine(take_odometry(intake, &odometry));
    const wend_driver_report *report = &intake->situation.report;
    assert_pose(report->odometry, POSE(3, 3.5, WEND_PI / 2));
    assert_near(report->velocity.speed, 1, 1e-9);
    assert_near(report->velocity.lateral_speed, 0, 1e-9);
    assert_near(report->velocity.turn_rate, 0.4, 1e-9);
    odometry.twist.linear.x = NAN;
    assert_fault(take_odometry(intake, &odometry), "twist");
    assert_fault(move(intake, 0.1, POSE(3, INFINITY, 0)), "pose");
    assert_pose(report->odometry, POSE(3, 3.5, WEND_PI / 2));
}

START_TEST(odometry_that_starts_over_is_carried_on)
{
    struct intake *intake = new_intake("");
    assert_fine(move(intake, 0, POSE(5, 0, WEND_PI / 2)));
    assert_fine(move(intake, 3, POSE(5, 3, WEND_PI / 2)));
    ck_assert_uint_eq(intake->situation.jumps, 0);
    assert_fine(move(intake, 3.1, POSE(0, 0, 0)));
    assert_fine(move(intake, 3.2, POSE(0.1, 0, 0)));
    ck_assert_uint_eq(intake->situation.jumps, 1);
    assert_pose(intake->situation.report.odometry, POSE(5, 3.1, WEND_PI / 2));
}

START_TEST(the_pose_ages_once_its_localizer_falls_silent)
{
    struct intake *intake = new_intake("reports_pose: true");
    const wend_driver_report *report = &intake->situation.report;
    assert_fine(move(intake, 0, POSE(1, 0, 0)));
    ck_assert_uint_eq(report->flags, WEND_REPORT_ODOMETRY);
    assert_fine(join(intake, joint("map", "odom", POSE(1e9, 2, WEND_PI / 2)), false));
    assert_fine(move(intake, 0.9, POSE(1.5, 0, 0)));
    assert_fine(move(intake, 1.1, POSE(1.6, 0, 0)));
    ck_assert(report->flags & WEND_REPORT_POSE);
    assert_pose(report->pose, POSE(1e9, 3.5, WEND_PI / 2));
    assert_near(report->pose_stamp, 0.9, 1e-6);
}

static void free_reading(void *reading)
{
    free(((struct reading *)reading)->values);
}

static struct reading *new_reading(void)
{
    return until_test_ends(wend_arena_array(test_arena(), 1, sizeof(struct reading)), free_reading);
}

START_TEST(only_infinity_says_that_a_beam_met_nothing)
{
    float ranges[] = {2, INFINITY, -INFINITY, NAN, 0, 11};
    ros_LaserScan scan = scan_of(ranges, 6);
    scan.time_increment = 0.02F;
    struct reading *reading = new_reading();
    assert_fine(read_scan(&scan, reading));
    ck_assert(reading->values[0] == 2 && reading->values[1] == INFINITY);
    for (int i = 2; i < 6; i++)
        ck_assert(isnan(reading->values[i]));
    assert_near(reading->frame.stamp, 0.05, 1e-6);

    ros_LaserScan bad[] = {scan, scan, scan, scan, scan, scan};
    bad[0].ranges._length = 0;
    bad[1].angle_increment = 0;
    bad[2].angle_increment = 2;
    bad[3].angle_min = NAN;
    bad[4].range_max = 0;
    bad[5].range_min = NAN;
    for (size_t i = 0; i < WEND_COUNT(bad); i++)
        ck_assert_ptr_nonnull(read_scan(&bad[i], reading));
}

START_TEST(a_cloud_is_read_whatever_its_layout)
{
    /* Two padded rows of one big-endian point: a byte, z as a double, then y and x as floats. */
    uint8_t data[] = {9, 0x40, 0x08, 0, 0, 0, 0, 0, 0, 0x40, 0,    0, 0, 0x3f, 0x80, 0, 0, 9, 9,
                      9, 0xbf, 0xf0, 0, 0, 0, 0, 0, 0, 0x3f, 0x00, 0, 0, 0x40, 0x80, 0, 0};
    ros_PointField fields[] = {{"ring", 0, 2, 1}, {"z", 1, 8, 1}, {"y", 9, 7, 1}, {"x", 13, 7, 1}};
    ros_PointCloud2 cloud = {{{0}}, 2, 1, SEQUENCE(fields, 4), true, 17, 19, SEQUENCE(data, 36)};
    struct reading *reading = new_reading();
    assert_fine(read_cloud(&cloud, 30, reading));
    ck_assert_uint_eq(reading->frame.width, 2);
    const float expected[] = {1, 2, 3, 4, 0.5F, -1};
    for (size_t i = 0; i < WEND_COUNT(expected); i++)
        ck_assert_float_eq(reading->values[i], expected[i]);

    ros_PointCloud2 bad;
    const struct {
        uint32_t *field, value;
    } faults[] = {{&bad.data._length, 35}, {&bad.fields._length, 3},    {&bad.point_step, 16},
                  {&bad.row_step, 1},      {&bad.row_step, UINT32_MAX}, {&bad.width, 1U << 31}};
    for (size_t i = 0; i < WEND_COUNT(faults); i++) {
        bad = cloud;
        *faults[i].field = faults[i].value;
        ck_assert_ptr_nonnull(read_cloud(&bad, 30, reading));
    }
    fields[1].offset = UINT32_MAX;
    assert_fault(read_cloud(&cloud, 30, reading), "x, y and z");
}

START_TEST(points_that_are_no_returns_are_left_out)
{
    ros_PointCloud2 cloud = cloud_of((float[]){NAN, 1, 1, 0, 0, 0, 1, 2, 3, 31, 0, 0}, 4);
    struct reading *reading = new_reading();
    assert_fine(read_cloud(&cloud, 30, reading));
    ck_assert(reading->frame.width == 1 && reading->values[2] == 3);
    assert_fine(read_cloud(&(ros_PointCloud2){.height = UINT32_MAX}, 30, reading));
    ck_assert_uint_eq(reading->frame.width, 0);
}

START_TEST(a_map_is_read_as_chances_if_it_is_whole)
{
    int8_t cells[] = {0, 100, -1, 25, 101, 0};
    ros_OccupancyGrid grid = {.info = {.resolution = 0.5F, .width = 3, .height = 2},
                              .data = SEQUENCE(cells, 6)};
    struct reading *reading = new_reading();
    assert_fine(read_grid(&grid, reading));
    const float *values = reading->frame.values;
    ck_assert(values[0] == 0 && values[1] == 1 && values[3] == 0.25F);
    ck_assert(isnan(values[2]) && isnan(values[4]));

    grid.data._length = 5;
    assert_fault(read_grid(&grid, reading), "not as long");
    grid.info.width = grid.info.height = 1 << 16;
    assert_fault(read_grid(&grid, reading), "too many");
}

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, topics_are_named_by_the_rules_of_ros, 0, WEND_COUNT(NAMES));
    tcase_add_loop_test(tests, whoever_asks_for_confinement_gets_it, 0, WEND_COUNT(RANGES));
    tcase_add_test(tests, the_domain_is_the_stacks_or_else_the_environments);
    tcase_add_test(tests, a_robots_clock_may_be_far_off_and_late_data_stays_late);
    tcase_add_test(tests, a_robots_clock_may_drift_and_step_but_not_freeze);
    tcase_add_test(tests, simulated_time_follows_the_simulator_and_never_runs_back);
    tcase_add_test(tests, by_arrival_any_stamp_will_do);
    tcase_add_test(tests, a_mount_turns_points_as_its_quaternion_does);
    tcase_add_test(tests, a_mount_is_found_up_and_down_the_tree);
    tcase_add_test(tests, bad_transforms_are_refused);
    tcase_add_test(tests, odometry_is_moved_to_the_base);
    tcase_add_test(tests, odometry_that_starts_over_is_carried_on);
    tcase_add_test(tests, the_pose_ages_once_its_localizer_falls_silent);
    tcase_add_test(tests, only_infinity_says_that_a_beam_met_nothing);
    tcase_add_test(tests, a_cloud_is_read_whatever_its_layout);
    tcase_add_test(tests, points_that_are_no_returns_are_left_out);
    tcase_add_test(tests, a_map_is_read_as_chances_if_it_is_whole);
}

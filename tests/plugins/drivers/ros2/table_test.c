/* The ros2 driver through its table, with a participant in this process as the robot and RViz. */
#include "confine.h"
#include "samples.h"
#include "support/heap.h"
#include "support/lifetime.h"

#include <dirent.h>
#include <pthread.h>
#include <wend/ext/console.h>

static uint32_t domain;
static struct link peer;

static struct loan {
    dds_entity_t reader;
    void *message;
} loan;

static void return_loan(void *unused)
{
    (void)unused;
    if (loan.message)
        dds_return_loan(loan.reader, &loan.message, 1);
    loan.message = NULL;
}

static void close_link(void *link)
{
    link_close(link);
}

static void start_peer(void)
{
    wend_error error;
    domain = confine();
    until_test_ends(&peer, close_link);
    until_test_ends(&loan, return_loan);
    assert_ok(link_open(&peer, (struct network){domain, true}, "/", &error), error);
}

static struct endpoint writer_of(const char *topic, enum message message, enum delivery delivery)
{
    struct endpoint writer;
    wend_error error;
    assert_ok(link_advertise(&peer, (struct channel){topic, message, delivery, 1}, &writer, &error),
              error);
    return writer;
}

static struct endpoint reader_of(const char *topic, enum message message, enum delivery delivery)
{
    struct endpoint reader;
    wend_error error;
    assert_ok(link_subscribe(&peer, (struct channel){topic, message, delivery, 1}, &reader, &error),
              error);
    return reader;
}

static void send_to(struct endpoint writer, const void *message)
{
    ck_assert_int_eq(dds_write(writer.entity, message), DDS_RETCODE_OK);
}

/* The newest message, or NULL. It holds until the next call. */
static const void *heard(struct endpoint reader)
{
    return_loan(NULL);
    loan.reader = reader.entity;
    dds_sample_info_t info;
    bool has_any = dds_read(reader.entity, &loan.message, &info, 1, 1) > 0;
    return has_any && info.valid_data ? loan.message : NULL;
}

static void destroy_instance(void *instance)
{
    instance_destroy(instance);
}

static wend_status try_create(const char *settings, struct instance **driver, wend_error *error)
{
    wend_stack *stack = open_stack(
        format("robot: " HOLONOMIC "\ndriver: {plugin: ros2, discovery: localhost, %s}", settings),
        NULL);
    TRY(instance_create(stack->components[WEND_KIND_DRIVER].items, &stack->services, &stack->robot,
                        driver, error));
    until_test_ends(*driver, destroy_instance);
    return WEND_OK;
}

static struct instance *open_driver(uint32_t domain_id, const char *settings)
{
    struct instance *driver = NULL;
    wend_error error;
    assert_ok(try_create(format("domain_id: %u, %s", domain_id, settings), &driver, &error), error);
    assert_ok(driver->plugin.driver.open(driver->self, &error), error);
    return driver;
}

static void command(const struct instance *driver, double speed, double watchdog_s)
{
    wend_command command = {sizeof command, {speed, speed / 2, -speed}, 0, watchdog_s};
    wend_error error;
    assert_ok(driver->plugin.driver.command(driver->self, &command, &error), error);
}

static bool moves_at(struct endpoint cmd_vel, double speed)
{
    const ros_Twist *twist = heard(cmd_vel);
    return twist && twist->linear.x == speed && twist->linear.y == speed / 2 &&
           twist->angular.z == -speed;
}

static void send_odometry(struct endpoint odom, wend_pose pose)
{
    ros_Odometry odometry = odometry_at(wall_time() + 1e6, pose);
    send_to(odom, &odometry);
}

static int count_entries(const char *path)
{
    DIR *folder = opendir(path);
    int count = 0;
    ck_assert_ptr_nonnull(folder);
    while (readdir(folder))
        count++;
    closedir(folder);
    return count;
}

START_TEST(creating_checks_names_and_touches_nothing)
{
    confine();
    struct instance *driver;
    wend_error error;
    assert_status(try_create("namespace: tug-1", &driver, &error), WEND_BAD_CONFIG, error);
    assert_contains(error.text, "\"/tug-1/cmd_vel\" is no ROS topic name");
    int files = count_entries("/proc/self/fd"), threads = count_entries("/proc/self/task");
    assert_ok(try_create("", &driver, &error), error);
    ck_assert_int_eq(count_entries("/proc/self/fd"), files);
    ck_assert_int_eq(count_entries("/proc/self/task"), threads);
}

START_TEST(a_confined_driver_ignores_the_users_dds_configuration)
{
    uint32_t id = confine();
    setenv("CYCLONEDDS_URI", "<NoSuchSetting/>", 1);
    ck_assert_int_eq(report_of(open_driver(id, "")).health, WEND_HEALTH_DEGRADED);
}

START_TEST(the_watchdog_stops_the_robot_and_then_cmd_vel_is_left_free)
{
    start_peer();
    struct endpoint cmd_vel = reader_of("cmd_vel", MESSAGE_TWIST, RELIABLE);
    struct instance *driver = open_driver(domain, "");
    double sent = 0;
    await(moves_at(cmd_vel, 0.5), (sent = wall_time(), command(driver, 0.5, 0.4)));
    await(moves_at(cmd_vel, 0), (void)0);
    ck_assert_double_ge(wall_time() - sent, 0.4);

    double last_heard = wall_time();
    while (wall_time() - last_heard < 0.3) {
        ros_Twist twist;
        dds_sample_info_t info;
        if (dds_take(cmd_vel.entity, (void *[]){&twist}, &info, 1, 1) > 0)
            last_heard = wall_time();
        ck_assert_double_lt(wall_time() - sent, PATIENCE_S);
        driver->plugin.driver.stop(driver->self);
        usleep(10000);
    }
}

START_TEST(every_way_of_stopping_sends_zero)
{
    start_peer();
    struct endpoint cmd_vel = reader_of("cmd_vel", MESSAGE_TWIST, RELIABLE);
    struct instance *driver = open_driver(domain, "");
    const wend_driver *table = &driver->plugin.driver;
    wend_error error;
    await(moves_at(cmd_vel, 1), command(driver, 1, 1000));
    table->stop(driver->self);
    await(moves_at(cmd_vel, 0), (void)0);

    await(moves_at(cmd_vel, 1), command(driver, 1, 1000));
    wend_command wild = {sizeof wild, {NAN}, 0, 1000};
    assert_status(table->command(driver->self, &wild, &error), WEND_DEVICE_FAULT, error);
    await(moves_at(cmd_vel, 0), (void)0);

    await(moves_at(cmd_vel, 1), command(driver, 1, 1000));
    table->emergency_stop(driver->self, true);
    ck_assert_int_eq(report_of(driver).health, WEND_HEALTH_EMERGENCY_STOP);
    await(moves_at(cmd_vel, 0), command(driver, 1, 1000));
    table->emergency_stop(driver->self, false);

    /* However brief, an emergency stop voids the command before it. */
    await(moves_at(cmd_vel, 1), command(driver, 1, 1000));
    table->emergency_stop(driver->self, true);
    table->emergency_stop(driver->self, false);
    await(moves_at(cmd_vel, 0), (void)0);

    for (int round = 0; round < 2; round++) {
        await(moves_at(cmd_vel, 1), command(driver, 1, 1000));
        table->close(driver->self);
        await(moves_at(cmd_vel, 0), (void)0);
        assert_ok(table->open(driver->self, &error), error);
    }
}

START_TEST(a_stamped_command_is_on_the_robots_clock)
{
    start_peer();
    struct endpoint cmd_vel = reader_of("cmd_vel", MESSAGE_TWIST_STAMPED, BEST_EFFORT);
    struct endpoint odom = writer_of("odom", MESSAGE_ODOMETRY, RELIABLE);
    struct instance *driver = open_driver(domain, "stamped_cmd_vel: true, topics: {scans: []}");
    await(report_of(driver).flags && report_of(driver).health == WEND_HEALTH_OK,
          send_odometry(odom, POSE(0, 0, 0)));
    const ros_TwistStamped *message;
    await((message = heard(cmd_vel)) && message->twist.linear.x == 1 && message->header.frame_id[0],
          command(driver, 1, 1000));
    ck_assert_str_eq(message->header.frame_id, "base_link");
    assert_near(message->header.stamp.sec, wall_time() + 1e6, PATIENCE_S);
}

START_TEST(a_robot_that_expects_the_other_twist_is_pointed_out)
{
    start_peer();
    reader_of("cmd_vel", MESSAGE_TWIST_STAMPED, RELIABLE);
    struct instance *driver = open_driver(domain, "");
    await(strstr(warnings(), "nothing publishes /scan"), (void)0);
    assert_contains(warnings(), "nothing subscribes to /cmd_vel as geometry_msgs/msg/Twist in");
    ck_assert_int_eq(report_of(driver).health, WEND_HEALTH_DEGRADED);
}

START_TEST(frames_come_with_their_mounts_and_bad_ones_are_counted)
{
    start_peer();
    ros_TransformStamped mount = joint("base_link", "laser", POSE(0.3, 0, 1));
    send_to(writer_of("tf_static", MESSAGE_TRANSFORMS, LATCHED),
            &(ros_TFMessage){SEQUENCE(&mount, 1)});
    struct endpoint scans = writer_of("scan", MESSAGE_SCAN, BEST_EFFORT);
    struct endpoint clouds = writer_of("depth/points", MESSAGE_CLOUD, BEST_EFFORT);
    struct instance *driver = open_driver(domain, "topics: {odom: '', clouds: [depth/points]}");
    wend_sensor_frame frame = {.size = sizeof frame};
    wend_bool (*next_frame)(void *, wend_sensor_frame *) = driver->plugin.driver.next_frame;

    ros_LaserScan scan = scan_of(NULL, 0);
    await(strstr(warnings(), "/scan: dropped a message (10 so far): it has no ranges"),
          send_to(scans, &scan));
    ck_assert_ptr_null(strstr(warnings(), "(2 so far)"));
    ck_assert(!next_frame(driver->self, &frame));

    scan = scan_of((float[]){1, 2, 3}, 3);
    await(next_frame(driver->self, &frame), send_to(scans, &scan));
    ck_assert_str_eq(frame.sensor, "scan");
    ck_assert(frame.kind == WEND_SENSOR_SCAN && frame.width == 3 && frame.values[2] == 3);
    assert_pose(POSE(frame.mount.x, frame.mount.y, frame.mount.yaw), POSE(0.3, 0, 1));
    ck_assert_double_le(frame.stamp, report_of(driver).now);

    /* Many datagrams long. */
    enum { POINTS = 10000 };
    float *values = wend_arena_array(test_arena(), POINTS, 3 * sizeof *values);
    for (size_t i = 0; i < POINTS; i++)
        values[3 * i] = 1 + (float)i / 1024;
    ros_PointCloud2 cloud = cloud_of(values, POINTS);
    await(next_frame(driver->self, &frame) && frame.kind == WEND_SENSOR_CLOUD,
          send_to(clouds, &cloud));
    ck_assert_str_eq(frame.sensor, "depth/points");
    ck_assert_uint_eq(frame.width, POINTS);
    ck_assert_mem_eq(frame.values, values, sizeof(float[POINTS][3]));
}

START_TEST(a_jump_of_the_odometry_is_a_fault_once)
{
    start_peer();
    struct endpoint odom = writer_of("odom", MESSAGE_ODOMETRY, BEST_EFFORT);
    struct instance *driver = open_driver(domain, "");
    await(report_of(driver).flags, send_odometry(odom, POSE(5000, 0, 0)));
    wend_driver_report report = {.size = sizeof report};
    wend_error error;
    await(driver->plugin.driver.report(driver->self, &report, &error) == WEND_DEVICE_FAULT,
          send_odometry(odom, POSE(0, 0, 0)));
    assert_contains(error.text, "jumped");
    assert_pose(report_of(driver).odometry, POSE(5000, 0, 0));
}

START_TEST(the_drivers_clock_follows_a_simulator)
{
    start_peer();
    struct endpoint clock = writer_of("clock", MESSAGE_CLOCK, BEST_EFFORT);
    struct instance *driver = open_driver(domain, "clock: simulated");
    ros_Clock time = {{0}};
    await(report_of(driver).now > 5000, (time.current.sec += 1000, send_to(clock, &time)));
}

START_TEST(orders_come_in_the_map_frame)
{
    start_peer();
    struct endpoint odom = writer_of("odom", MESSAGE_ODOMETRY, BEST_EFFORT);
    struct endpoint goals = writer_of("goal_pose", MESSAGE_POSE, RELIABLE);
    struct endpoint starts = writer_of("initialpose", MESSAGE_POSE_WITH_COVARIANCE, RELIABLE);
    struct instance *driver = open_driver(domain, "");
    const wend_console *console = instance_extension(driver, WEND_EXT_CONSOLE);
    wend_console_order order = {.size = sizeof order};

    ros_PoseStamped goal = {{.frame_id = "moon\033"}, pose_to_ros(POSE(1, 0, 0))};
    await(strstr(warnings(), "no current transform from \"map\" to \"moon?\""),
          send_to(goals, &goal));
    ck_assert(!console->next_order(driver->self, &order));

    ros_PoseWithCovarianceStamped start = {{.frame_id = "map"}, pose_to_ros(POSE(2, 3, -1))};
    await(console->next_order(driver->self, &order), send_to(starts, &start));
    ck_assert_int_eq(order.kind, WEND_ORDER_POSE);
    assert_pose(order.pose, POSE(2, 3, -1));

    goal.header.frame_id = "odom";
    await(console->next_order(driver->self, &order) && order.kind == WEND_ORDER_GOAL,
          (send_odometry(odom, POSE(0, 0, 0)),
           console->show_odometry_frame(driver->self, &POSE(2, 3, WEND_PI / 2)),
           send_to(goals, &goal)));
    assert_pose(order.pose, POSE(2, 4, WEND_PI / 2));

    ck_assert_ptr_null(strstr(warnings(), "something else"));
    struct endpoint tf = writer_of("tf", MESSAGE_TRANSFORMS, RELIABLE);
    ros_TransformStamped rival = joint("map", "odom", POSE(0, 0, 0));
    await(strstr(warnings(), "something else places \"odom\""),
          send_to(tf, &(ros_TFMessage){SEQUENCE(&rival, 1)}));
}

START_TEST(a_screen_that_comes_late_gets_the_plan_and_the_costs)
{
    start_peer();
    struct instance *driver = open_driver(domain, "");
    const wend_console *console = instance_extension(driver, WEND_EXT_CONSOLE);
    console->show_route(driver->self, (wend_pose[]){{0}, {1, 2, WEND_PI}}, 2);
    console->show_costs(driver->self, &(wend_grid){{-1, -2}, 0.25, 3, 2},
                        (uint8_t[]){0, 1, 252, 253, 254, 255});
    struct endpoint plans = reader_of("plan", MESSAGE_PATH, LATCHED);
    struct endpoint costmaps = reader_of("global_costmap/costmap", MESSAGE_GRID, LATCHED);

    const ros_OccupancyGrid *grid;
    await((grid = heard(costmaps)), (void)0);
    ck_assert_str_eq(grid->header.frame_id, "map");
    ck_assert(grid->info.width == 3 && grid->info.height == 2 && grid->info.resolution == 0.25F);
    ck_assert(grid->info.origin.position.y == -2 && grid->data._length == 6);
    ck_assert_mem_eq(grid->data._buffer, ((int8_t[]){0, 1, 98, 99, 100, -1}), 6);

    const ros_Path *path;
    await((path = heard(plans)), (void)0);
    ck_assert(path->poses._length == 2 && path->poses._buffer[1].pose.position.y == 2);
    assert_near(path->poses._buffer[1].pose.orientation.z, 1, 1e-9);
    console->show_route(driver->self, NULL, 0);
    await((path = heard(plans)) && path->poses._length == 0, (void)0);
}

START_TEST(instances_keep_to_their_namespaces_and_domains)
{
    start_peer();
    struct instance *first = open_driver(domain, "namespace: first");
    struct instance *second = open_driver(domain, "namespace: /second");
    struct instance *abroad = open_driver(domain + 1, "namespace: first");
    struct endpoint first_odom = writer_of("first/odom", MESSAGE_ODOMETRY, BEST_EFFORT);
    struct endpoint second_odom = writer_of("second/odom", MESSAGE_ODOMETRY, BEST_EFFORT);
    await(report_of(first).flags && report_of(second).flags,
          (send_odometry(first_odom, POSE(1, 0, 0)), send_odometry(second_odom, POSE(2, 0, 0))));
    ck_assert(report_of(first).odometry.x == 1 && report_of(second).odometry.x == 2);

    first->plugin.driver.close(first->self);
    struct endpoint cmd_vel = reader_of("second/cmd_vel", MESSAGE_TWIST, RELIABLE);
    await(moves_at(cmd_vel, 1), command(second, 1, 1000));
    ck_assert_uint_eq(report_of(abroad).flags, 0);
}

static void *take_turns_as_the_host(void *argument)
{
    const struct instance *driver = argument;
    const wend_driver *table = &driver->plugin.driver;
    const wend_console *console = instance_extension(driver, WEND_EXT_CONSOLE);
    wend_error error;
    size_t before = allocations();
    for (int frames = 0, orders = 0; frames < 10 || orders < 10; usleep(1000)) {
        table->report(driver->self, &(wend_driver_report){sizeof(wend_driver_report)}, &error);
        frames +=
            (int)table->next_frame(driver->self, &(wend_sensor_frame){sizeof(wend_sensor_frame)});
        orders += (int)console->next_order(driver->self,
                                           &(wend_console_order){sizeof(wend_console_order)});
        table->command(driver->self, &(wend_command){sizeof(wend_command), {1}, 0, 1}, &error);
        table->emergency_stop(driver->self, frames % 2 != 0);
        table->stop(driver->self);
    }
    return allocations() == before ? argument : NULL;
}

START_TEST(the_control_thread_never_allocates)
{
    start_peer();
    struct endpoint odom = writer_of("odom", MESSAGE_ODOMETRY, BEST_EFFORT);
    struct endpoint scans = writer_of("scan", MESSAGE_SCAN, BEST_EFFORT);
    struct endpoint goals = writer_of("goal_pose", MESSAGE_POSE, RELIABLE);
    reader_of("cmd_vel", MESSAGE_TWIST, RELIABLE);
    ros_LaserScan scan = scan_of((float[]){1, 2, 3}, 3);
    scan.header.frame_id = "base_link";
    ros_PoseStamped goal = {{.frame_id = "map"}, pose_to_ros(POSE(1, 0, 0))};
    pthread_t control;
    ck_assert(pthread_create(&control, NULL, take_turns_as_the_host, open_driver(domain, "")) == 0);
    void *is_clean = NULL;
    await(pthread_tryjoin_np(control, &is_clean) == 0,
          (send_odometry(odom, POSE(0, 0, 0)), send_to(scans, &scan), send_to(goals, &goal)));
    ck_assert(is_clean && allocations() > 0);
}

void add_tests(TCase *tests)
{
    tcase_add_test(tests, creating_checks_names_and_touches_nothing);
    tcase_add_test(tests, a_confined_driver_ignores_the_users_dds_configuration);
    tcase_add_test(tests, the_watchdog_stops_the_robot_and_then_cmd_vel_is_left_free);
    tcase_add_test(tests, every_way_of_stopping_sends_zero);
    tcase_add_test(tests, a_stamped_command_is_on_the_robots_clock);
    tcase_add_test(tests, a_robot_that_expects_the_other_twist_is_pointed_out);
    tcase_add_test(tests, frames_come_with_their_mounts_and_bad_ones_are_counted);
    tcase_add_test(tests, a_jump_of_the_odometry_is_a_fault_once);
    tcase_add_test(tests, the_drivers_clock_follows_a_simulator);
    tcase_add_test(tests, orders_come_in_the_map_frame);
    tcase_add_test(tests, a_screen_that_comes_late_gets_the_plan_and_the_costs);
    tcase_add_test(tests, instances_keep_to_their_namespaces_and_domains);
    tcase_add_test(tests, the_control_thread_never_allocates);
}

/* The driver through its own table, against the emulator. */
#include "emulator.h"
#include "support/lifetime.h"

/* For a command that is meant to stay in force. */
static const double AGES = 1000;

struct rig {
    struct emulator *emulator;
    struct instance *instance;
    const wend_driver *driver;
    wend_status status; /* of the last report */
    wend_error error;
};

static void close_stack(void *stack)
{
    stack_close(stack);
}

static void destroy_instance(void *instance)
{
    instance_destroy(instance);
}

/* `setting` changes one of the driver's keys. */
static wend_status try_driver(struct rig *rig, const char *setting)
{
    struct config config = {0};
    wend_stack *stack = NULL;
    write_file("car.yaml", "robot: " SMALL_CAR "\ndriver: {" VESC_KEYS "}");
    assert_ok(config_load(&config, "car.yaml", &rig->error), rig->error);
    assert_ok(config_set(&config, format("driver.%s", setting), &rig->error), rig->error);
    assert_ok(stack_open(&config, (struct logger){0}, &stack, &rig->error), rig->error);
    until_test_ends(stack, close_stack);
    TRY(instance_create(stack->components[WEND_KIND_DRIVER].items, &stack->services, &stack->robot,
                        &rig->instance, &rig->error));
    until_test_ends(rig->instance, destroy_instance);
    rig->driver = &rig->instance->plugin.driver;
    return rig->driver->open(rig->instance->self, &rig->error);
}

static struct rig open_rig(void)
{
    struct rig rig = {start_emulator()};
    assert_ok(try_driver(&rig, "baud=115200"), rig.error);
    return rig;
}

static wend_driver_report report(struct rig *rig)
{
    wend_driver_report report = {sizeof report};
    rig->status = rig->driver->report(rig->instance->self, &report, &rig->error);
    return report;
}

static wend_status command(struct rig *rig, double speed, double steering, double watchdog_s)
{
    wend_command command = {sizeof command, {speed}, steering, watchdog_s};
    return rig->driver->command(rig->instance->self, &command, &rig->error);
}

static struct emulated_car car(const struct rig *rig)
{
    return look_at_car(rig->emulator);
}

static void set_going(struct rig *rig, double speed, double steering)
{
    assert_ok(command(rig, speed, steering, AGES), rig->error);
    wait_until(fabs(report(rig).velocity.speed - speed) < 0.001);
}

static void hear_answers(const struct rig *rig, uint32_t count)
{
    for (count += car(rig).answers; car(rig).answers < count;)
        usleep(2000);
}

static void assert_stays_braked(struct rig *rig)
{
    wait_until(car(rig).brake_current > 0 && car(rig).speed == 0);
    uint32_t speed_commands = car(rig).speed_commands;
    hear_answers(rig, 8);
    ck_assert_uint_eq(car(rig).speed_commands, speed_commands);
}

static void assert_knows_where_it_is(struct rig *rig, double tolerance)
{
    wait_until(car(rig).speed == 0);
    double rested_at = report(rig).now;
    wait_until(report(rig).odometry_stamp > rested_at && report(rig).velocity.speed == 0);
    wend_pose odometry = report(rig).odometry, truth = car(rig).pose;
    ck_assert_double_le(wend_pose_distance(odometry, truth), tolerance);
    assert_near(wend_wrap(odometry.yaw - truth.yaw), 0, 2 * tolerance);
}

START_TEST(opening_brakes_and_leaves_the_steering_alone)
{
    struct rig rig = open_rig();
    assert_stays_braked(&rig);
    ck_assert(car(&rig).speed_commands == 0 && car(&rig).servo_commands == 0);
    wend_driver_report first = report(&rig);
    ck_assert(first.flags == WEND_REPORT_ODOMETRY && first.health == WEND_HEALTH_OK);
    ck_assert(first.odometry.x == 0 && first.odometry_stamp <= first.now);
}
END_TEST

static const struct {
    double speed, steering;
    bool splits_frames, garbles;
} ARCS[] = {
    {0.8, 0.3}, {-0.5, -0.2}, {0.8, -0.3, .splits_frames = true}, {0.8, 0.3, .garbles = true}};

START_TEST(it_drives_an_arc_and_knows_where_it_ends_whatever_the_line_does)
{
    struct rig rig = open_rig();
    rig.emulator->quirks.splits_frames = ARCS[_i].splits_frames;
    rig.emulator->quirks.garbles = ARCS[_i].garbles;
    set_going(&rig, ARCS[_i].speed, ARCS[_i].steering);
    assert_near(car(&rig).steering, ARCS[_i].steering, 0.001);
    ck_assert_int_eq(car(&rig).erpm, lround(4600 * ARCS[_i].speed));
    wait_until(fabs(report(&rig).odometry.yaw) > 0.15);
    wend_twist velocity = report(&rig).velocity;
    assert_near(velocity.turn_rate, velocity.speed * tan(ARCS[_i].steering) / 0.32, 0.005);
    wait_until(report(&rig).health == (ARCS[_i].garbles ? WEND_HEALTH_DEGRADED : WEND_HEALTH_OK));
    rig.driver->stop(rig.instance->self);
    assert_knows_where_it_is(&rig, 0.02);
    assert_ok(rig.status, rig.error);
    ck_assert(car(&rig).brake_current == 10 && car(&rig).bad_requests == 0);
}
END_TEST

START_TEST(commands_are_kept_within_what_the_car_can_do)
{
    struct rig rig = open_rig();
    command(&rig, 50, 3, AGES);
    wait_until(car(&rig).erpm != 0 && car(&rig).servo_commands > 0);
    ck_assert_int_eq(car(&rig).erpm, 4600);
    assert_near(car(&rig).steering, atan(0.32 / 0.8), 0.001);
    assert_status(command(&rig, NAN, 0, AGES), WEND_DEVICE_FAULT, rig.error);
    assert_stays_braked(&rig);
}
END_TEST

START_TEST(the_watchdog_brakes_with_no_call_from_the_host)
{
    struct rig rig = open_rig();
    set_going(&rig, 0.5, 0);
    double sent_at = wall_time();
    command(&rig, 0.5, 0, 0.2);
    wait_until(car(&rig).brake_current > 0);
    ck_assert_double_ge(wall_time() - sent_at, 0.2);
    assert_stays_braked(&rig);
}
END_TEST

START_TEST(an_emergency_stop_brakes_harder_and_no_earlier_command_outlives_it)
{
    struct rig rig = open_rig();
    set_going(&rig, 0.5, 0);
    rig.driver->emergency_stop(rig.instance->self, true);
    ck_assert_int_eq(report(&rig).health, WEND_HEALTH_EMERGENCY_STOP);
    command(&rig, 0.5, 0, AGES);
    wait_until(car(&rig).brake_current == 60);
    rig.driver->emergency_stop(rig.instance->self, false);
    assert_stays_braked(&rig);

    set_going(&rig, 0.5, 0);
    rig.driver->emergency_stop(rig.instance->self, true);
    rig.driver->emergency_stop(rig.instance->self, false);
    assert_stays_braked(&rig);
}
END_TEST

START_TEST(closing_brings_the_car_to_rest)
{
    struct rig rig = open_rig();
    set_going(&rig, 0.5, 0);
    rig.driver->close(rig.instance->self);
    wait_until(car(&rig).brake_current > 0);
    assert_ok(rig.driver->open(rig.instance->self, &rig.error), rig.error);
    assert_stays_braked(&rig);
}
END_TEST

static void assert_needs_a_stop_to_go_on(struct rig *rig)
{
    wait_until(report(rig).health <= WEND_HEALTH_DEGRADED);
    assert_stays_braked(rig);
    assert_status(command(rig, 0.5, 0, AGES), WEND_DEVICE_FAULT, rig->error);
    assert_contains(rig->error.text, "was interrupted");
    rig->driver->stop(rig->instance->self);
    set_going(rig, 0.5, 0);
    rig->driver->stop(rig->instance->self);
}

START_TEST(after_unplugging_it_reconnects_stopped_and_has_counted_the_way_between)
{
    struct rig rig = open_rig();
    set_going(&rig, 0.5, 0);
    rig.emulator->quirks.is_unplugged = true;
    wait_until(report(&rig).health == WEND_HEALTH_FAULT);
    assert_status(rig.status, WEND_DEVICE_FAULT, rig.error);
    assert_contains(rig.error.text, "port: the VESC has been unplugged");
    assert_status(command(&rig, 0.5, 0, AGES), WEND_DEVICE_FAULT, rig.error);
    rig.emulator->quirks.is_unplugged = false;
    assert_needs_a_stop_to_go_on(&rig);
    assert_knows_where_it_is(&rig, 0.02);
}
END_TEST

START_TEST(a_fault_is_named_and_stops_the_car)
{
    struct rig rig = open_rig();
    set_going(&rig, 0.5, 0);
    rig.emulator->quirks.fault = 6;
    wait_until(report(&rig).health == WEND_HEALTH_FAULT);
    assert_contains(rig.error.text, "fault 6: the motor is too hot");
    rig.emulator->quirks.fault = 0;
    assert_needs_a_stop_to_go_on(&rig);
}
END_TEST

START_TEST(the_kill_switch_is_an_emergency_stop)
{
    struct rig rig = open_rig();
    set_going(&rig, 0.5, 0);
    rig.emulator->quirks.is_killed = true;
    wait_until(report(&rig).health == WEND_HEALTH_EMERGENCY_STOP);
    rig.emulator->quirks.is_killed = false;
    assert_needs_a_stop_to_go_on(&rig);
}
END_TEST

START_TEST(a_restart_stops_the_car_and_the_odometry_does_not_jump)
{
    struct rig rig = open_rig();
    set_going(&rig, 0.5, 0);
    wait_until(car(&rig).pose.x > 0.3);
    double before = report(&rig).odometry.x;
    rig.emulator->quirks.restarts = true;
    assert_needs_a_stop_to_go_on(&rig);
    double after = report(&rig).odometry.x;
    ck_assert(after >= before && after <= car(&rig).pose.x + 0.01);
}
END_TEST

START_TEST(silence_is_a_fault_and_the_brakes_are_still_tried)
{
    struct rig rig = {start_emulator()};
    assert_ok(try_driver(&rig, "timeout=1.5"), rig.error);
    set_going(&rig, 0.3, 0);
    rig.emulator->quirks.is_mute = true;
    wait_until(report(&rig).health == WEND_HEALTH_FAULT && car(&rig).brake_current > 0);
    assert_contains(rig.error.text, "no VESC has answered for 1.5 s");
    rig.emulator->quirks.is_mute = false;
    assert_needs_a_stop_to_go_on(&rig);
}
END_TEST

static const char *const REFUSALS[][2] = {
    {"port=absent", "absent: cannot be opened: No such file"},
    {"port=car.yaml", "car.yaml: is not a serial port"},
    {"baud=100000", "\"baud\" must be 57600, 115200"},
    {"erpm_per_speed=0", "may be 0"},
    {"servo_max=0.85", "needs the servo from 0.073 to 0.987"},
    {"emergency_current=5", "at least \"brake_current\""},
};

START_TEST(what_cannot_work_is_refused_with_the_reason)
{
    struct rig rig = {0};
    ck_assert_int_ne(try_driver(&rig, REFUSALS[_i][0]), WEND_OK);
    assert_contains(rig.error.text, REFUSALS[_i][1]);
}
END_TEST

START_TEST(old_firmware_a_mute_device_and_a_port_in_use_are_refused)
{
    struct rig rig = {start_emulator()};
    rig.emulator->quirks.firmware = 2;
    assert_status(try_driver(&rig, "baud=115200"), WEND_DEVICE_FAULT, rig.error);
    assert_contains(rig.error.text, "has firmware 2.05; it needs 3 or later");
    rig.emulator->quirks.is_mute = true;
    rig.emulator->quirks.firmware = 6;
    assert_status(try_driver(&rig, "timeout=0.1"), WEND_DEVICE_FAULT, rig.error);
    assert_contains(rig.error.text, "check its power, and the baud rate");
    rig.emulator->quirks.is_mute = false;
    assert_ok(try_driver(&rig, "baud=115200"), rig.error);
    assert_status(try_driver(&rig, "baud=115200"), WEND_DEVICE_FAULT, rig.error);
    assert_contains(rig.error.text, "is in use");
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, opening_brakes_and_leaves_the_steering_alone);
    tcase_add_loop_test(tests, it_drives_an_arc_and_knows_where_it_ends_whatever_the_line_does, 0,
                        WEND_COUNT(ARCS));
    tcase_add_test(tests, commands_are_kept_within_what_the_car_can_do);
    tcase_add_test(tests, the_watchdog_brakes_with_no_call_from_the_host);
    tcase_add_test(tests, an_emergency_stop_brakes_harder_and_no_earlier_command_outlives_it);
    tcase_add_test(tests, closing_brings_the_car_to_rest);
    tcase_add_test(tests, after_unplugging_it_reconnects_stopped_and_has_counted_the_way_between);
    tcase_add_test(tests, a_fault_is_named_and_stops_the_car);
    tcase_add_test(tests, the_kill_switch_is_an_emergency_stop);
    tcase_add_test(tests, a_restart_stops_the_car_and_the_odometry_does_not_jump);
    tcase_add_test(tests, silence_is_a_fault_and_the_brakes_are_still_tried);
    tcase_add_loop_test(tests, what_cannot_work_is_refused_with_the_reason, 0,
                        WEND_COUNT(REFUSALS));
    tcase_add_test(tests, old_firmware_a_mute_device_and_a_port_in_use_are_refused);
}

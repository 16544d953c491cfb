/* The command that waits for an odometry pose, as the simulator implements it. */
#include "support/vehicles.h"

#include <wend/ext/trigger.h>

static const wend_twist AHEAD = {1, 0, 0};
static const wend_command SIDEWAYS = {sizeof SIDEWAYS, {0, 1, 0}, 0, 5};

static const wend_trigger *trigger_of(const struct vehicle *vehicle)
{
    return instance_extension(vehicle->driver, WEND_EXT_TRIGGER);
}

static wend_trigger_report trigger_report(const struct vehicle *vehicle)
{
    wend_trigger_report report = {sizeof report};
    trigger_of(vehicle)->report(vehicle->driver->self, &report);
    return report;
}

static wend_status queue(struct vehicle *vehicle, wend_pose odometry, double tolerance,
                         double timeout)
{
    wend_trigger_request request = {sizeof request, odometry, tolerance, 0.1, timeout, &SIDEWAYS};
    wend_error error;
    return trigger_of(vehicle)->queue(vehicle->driver->self, &request, &error);
}

/* At 2.2 s it has gone 1.5 m and moves at 1 m/s. Its odometry always starts from zero. */
static struct vehicle *under_way(void)
{
    struct vehicle *vehicle = put_down(DISC, "latency: 0.2", OPEN_FLOOR, POSE(15, 6, WEND_PI));
    ck_assert_int_eq(trigger_report(vehicle).state, WEND_TRIGGER_NONE);
    hold(vehicle, AHEAD, 2.2);
    return vehicle;
}

START_TEST(it_fires_on_entering_the_tolerance_with_no_latency)
{
    const double tolerance = _i ? 0.1 : 1e-6;
    struct vehicle *vehicle = under_way();
    ck_assert_int_eq(queue(vehicle, POSE(2.0025 + tolerance, 0, 0), tolerance, 3), WEND_OK);
    hold(vehicle, AHEAD, 0.5);
    ck_assert_int_eq(trigger_report(vehicle).state, WEND_TRIGGER_WAITING);
    ck_assert_double_gt(wait_for(vehicle, 0.05).velocity.lateral_speed, 0.02);
    wend_trigger_report report = trigger_report(vehicle);
    ck_assert_int_eq(report.state, WEND_TRIGGER_FIRED);
    assert_near(report.stamp, 2.705, 1e-6);
    assert_near(report.odometry.x, 2.005, 1e-6);
    /* The commands that were still on their way do not undo it. */
    assert_near(wait_for(vehicle, 3).velocity.lateral_speed, 1, 1e-9);
    ck_assert_double_eq(wait_for(vehicle, 4).velocity.lateral_speed, 0);
}
END_TEST

START_TEST(a_pose_that_is_missed_times_out_and_brakes)
{
    struct vehicle *vehicle = under_way();
    ck_assert_int_eq(queue(vehicle, _i ? POSE(2, 0.11, 0) : POSE(2, 0, 0.11), 0.1, 0.998), WEND_OK);
    hold(vehicle, AHEAD, 1);
    ck_assert_int_eq(trigger_report(vehicle).state, WEND_TRIGGER_TIMED_OUT);
    assert_near(wait_for(vehicle, 0.25).velocity.speed, 0.75, 1e-6);
}
END_TEST

enum { BY_CANCEL, BY_STOP, BY_EMERGENCY_STOP, BY_WATCHDOG, WAYS_TO_CANCEL };

START_TEST(whatever_stops_the_vehicle_cancels_it)
{
    struct vehicle *vehicle = under_way();
    void *driver = vehicle->driver->self;
    ck_assert_int_eq(queue(vehicle, POSE(2.2, 0, 0), 0.01, 9), WEND_OK);
    if (_i == BY_CANCEL)
        trigger_of(vehicle)->cancel(driver);
    if (_i == BY_STOP)
        vehicle_stop(vehicle);
    if (_i == BY_EMERGENCY_STOP) {
        vehicle->driver->plugin.driver.emergency_stop(driver, true);
        vehicle->driver->plugin.driver.emergency_stop(driver, false);
    }
    wend_simulator_truth truth = _i == BY_WATCHDOG ? wait_for(vehicle, 2) : hold(vehicle, AHEAD, 2);
    ck_assert_int_eq(trigger_report(vehicle).state, WEND_TRIGGER_CANCELLED);
    ck_assert(truth.pose.x < 15 - 2.3 && fabs(truth.pose.y - 6) < 1e-9);
}
END_TEST

START_TEST(a_request_replaces_the_last_unless_it_is_refused)
{
    struct vehicle *vehicle = under_way();
    ck_assert_int_eq(queue(vehicle, POSE(1.7, 0, 0), 0.01, 9), WEND_OK);
    ck_assert_int_eq(queue(vehicle, POSE(2, 0, 0), 0.01, 9), WEND_OK);
    ck_assert_int_eq(queue(vehicle, POSE(NAN, 0, 0), 0.01, 9), WEND_INVALID);
    ck_assert_int_eq(queue(vehicle, POSE(1.8, 0, 0), -1, 9), WEND_INVALID);
    ck_assert_int_eq(queue(vehicle, POSE(1.8, 0, 0), 0.01, INFINITY), WEND_INVALID);
    hold(vehicle, AHEAD, 1);
    assert_near(trigger_report(vehicle).odometry.x, 1.99, 0.006);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, it_fires_on_entering_the_tolerance_with_no_latency, 0, 2);
    tcase_add_loop_test(tests, a_pose_that_is_missed_times_out_and_brakes, 0, 2);
    tcase_add_loop_test(tests, whatever_stops_the_vehicle_cancels_it, 0, WAYS_TO_CANCEL);
    tcase_add_test(tests, a_request_replaces_the_last_unless_it_is_refused);
}

#include "support/lifetime.h"
#include "support/support.h"

#include <unistd.h>
#include <wend/ext/playback.h>

#define SCAN "FLASER 4 1 2 3 4 0 0 0 "

struct reading {
    wend_playback_moment moment;
    wend_driver_report report;
    wend_sensor_frame frame;
};

static void destroy_instance(void *instance)
{
    instance_destroy(instance);
}

static wend_status try_log(const char *text, const char *settings, struct instance **driver,
                           wend_error *error)
{
    wend_stack *stack =
        open_stack(format("robot: " DIFFERENTIAL "\ndriver: {plugin: carmen_log, file: %s, %s}",
                          text ? write_file("a.clf", text) : "gone.clf", settings),
                   NULL);
    assert_ok(instance_create(stack->components[WEND_KIND_DRIVER].items, &stack->services,
                              &stack->robot, driver, error),
              *error);
    until_test_ends(*driver, destroy_instance);
    return (*driver)->plugin.driver.open((*driver)->self, error);
}

static const wend_playback *playback_of(const struct instance *driver)
{
    return instance_extension(driver, WEND_EXT_PLAYBACK);
}

static struct instance *rewound(const char *text)
{
    struct instance *driver = NULL;
    wend_error error;
    assert_ok(try_log(text, "", &driver, &error), error);
    assert_ok(playback_of(driver)->rewind(driver->self, &error), error);
    return driver;
}

static struct reading next(const struct instance *driver)
{
    struct reading reading = {.moment.size = sizeof reading.moment,
                              .frame.size = sizeof reading.frame};
    ck_assert(playback_of(driver)->step(driver->self, &reading.moment));
    reading.report = report_of(driver);
    ck_assert(driver->plugin.driver.next_frame(driver->self, &reading.frame));
    ck_assert(!driver->plugin.driver.next_frame(driver->self, &reading.frame));
    return reading;
}

static bool has_ended(const struct instance *driver)
{
    return !playback_of(driver)->step(driver->self,
                                      &(wend_playback_moment){sizeof(wend_playback_moment)});
}

START_TEST(the_stack_gets_raw_odometry_and_the_corrected_pose_stays_with_the_judge)
{
    struct instance *driver = rewound("\xef\xbb\xbf# saved on Windows\r\n\r\n"
                                      "PARAM robot_frontlaser_offset 0.25 5 host 0\r\n"
                                      "ODOM 9 9 9 0 0 0 5 host 0\r\n"
                                      "FLASER 4 1.5\t81.83 0 2  7 8 1.5707963 1 2 0 100 host 0\r\n"
                                      "FLASER 4 1 2 3 4 7 9 1.5707963 2 2 0 102 host 2");
    struct reading first = next(driver);
    ck_assert_uint_eq(first.report.flags, WEND_REPORT_ODOMETRY);
    ck_assert(first.report.odometry.x == 1 && first.report.odometry.y == 2);
    ck_assert(first.report.pose.x == 0 && first.report.pose.y == 0);
    ck_assert(first.moment.has_reference);
    assert_near(wend_pose_distance(first.moment.reference, POSE(7, 7.75, 0)), 0, 1e-6);

    const float *ranges = first.frame.values;
    ck_assert(first.frame.width == 4 && first.frame.mount.x == 0.25);
    ck_assert(ranges[0] == 1.5 && isinf(ranges[1]) && isnan(ranges[2]) && ranges[3] == 2);

    struct reading second = next(driver);
    assert_near(second.frame.stamp - first.frame.stamp, 2, 1e-9);
    assert_near(second.report.velocity.speed, 0.5, 1e-9);
    ck_assert(has_ended(driver));
}
END_TEST

START_TEST(beams_start_on_the_right_and_are_a_degree_or_half_of_one_apart)
{
    int count = (int[]){180, 181, 360, 361}[_i];
    const char *line = format("FLASER %d", count);
    for (int i = 0; i < count; i++)
        line = format("%s 1", line);
    wend_sensor_frame frame = next(rewound(format("%s 0 0 0 0 0 0 0 host 0", line))).frame;
    assert_near(frame.first_angle, -WEND_PI / 2, 1e-12);
    assert_near(frame.angle_step * 180 / WEND_PI, _i < 2 ? 1 : 0.5, 1e-12);
}
END_TEST

START_TEST(a_robotlaser_line_brings_its_own_geometry_and_is_left_out_beside_flaser)
{
    const char *line = format("ROBOTLASER1 0 -1 2 0.5 30 0.01 1 3 5 30 6 2 99 99 "
                              "1 2.5 1.5707963 1 2 1.5707963 0 0 0 0 %s 7 host 0\n",
                              _i ? "1000000" : "");
    struct reading reading = next(rewound(line));
    ck_assert(reading.frame.first_angle == -1 && reading.frame.angle_step == 0.5);
    ck_assert(reading.frame.max_range == 30 && isinf(reading.frame.values[1]));
    assert_near(reading.frame.mount.x, 0.5, 1e-6);
    ck_assert(reading.report.odometry.y == 2 && !reading.moment.has_reference);

    struct instance *driver = rewound(format("%s" SCAN "0 0 0 7 host 0", line));
    ck_assert_uint_eq(next(driver).frame.width, 4);
    ck_assert(has_ended(driver));
}
END_TEST

START_TEST(time_runs_forward_where_the_logs_clock_does_not)
{
    struct instance *driver = rewound(SCAN "0 0 0 500 h 0\n" SCAN "1 0 0 500 h 0\n" SCAN
                                           "2 0 0 100 h 0\n" SCAN "3 0 0 103 h 0\n");
    double stamps[4];
    for (int i = 0; i < 4; i++) {
        struct reading reading = next(driver);
        stamps[i] = reading.frame.stamp;
        ck_assert(reading.report.odometry.x == i && reading.report.now == stamps[i]);
        ck_assert(i == 0 || stamps[i] > stamps[i - 1]);
    }
    assert_near(stamps[3] - stamps[2], 3, 1e-9);
    assert_contains(warnings(), "a.clf:3: the clock steps backwards");
}
END_TEST

START_TEST(left_alone_it_plays_on_the_wall_clock)
{
    struct instance *driver = NULL;
    wend_error error;
    assert_ok(try_log(SCAN "0 0 0 0 h 0\n" SCAN "1 0 0 5 h 0\n" SCAN "2 0 0 1e9 h 0\n",
                      "time_scale: 1000", &driver, &error),
              error);
    while (report_of(driver).now < 5)
        usleep(1000);
    ck_assert(report_of(driver).odometry.x == 1);
    wend_sensor_frame frame = {.size = sizeof frame};
    int frames = 0;
    while (driver->plugin.driver.next_frame(driver->self, &frame))
        frames++;
    ck_assert_int_eq(frames, 2);
}
END_TEST

static const struct {
    const char *text, *sentence;
} BAD_LOGS[] = {
    {NULL, "gone.clf: cannot be read"},
    {"", "a.clf: has no FLASER or ROBOTLASER1 line"},
    {"# only\nODOM 0 0 0 0 0 0 1 h 1\n", "a.clf: has no FLASER"},
    {"#\n\nFLASER", "a.clf:3: the line ends before the count of ranges"},
    {"FLASER -4 1 2", "a.clf:1: the count of ranges must be a whole number from 2 to 100000"},
    {"FLASER 4000000000 1 2", "a.clf:1: the count of ranges must be a whole number"},
    {SCAN "0 0 0 1 h 1\nFLASER 4 1 2 3",
     "a.clf:2: the count calls for 13 more fields, but the line has 3"},
    {"FLASER 3 1 2 3 4 0 0 0 0 0 0 1 h 1",
     "a.clf:1: the count calls for 12 more fields, but the line has 13"},
    {"FLASER 2 1 2,5 0 0 0 0 0 0 1 h 1",
     "a.clf:1: a range must be a number within 1e+12, not \"2,5\""},
    {SCAN "0 nan 0 1 h 1", "a.clf:1: the odometry must be a number"},
    {SCAN "0 0 0 1e300 h 1", "a.clf:1: the stamp must be a number"},
    {"PARAM robot_frontlaser_offset far", "a.clf:1: robot_frontlaser_offset must be a number"},
    {SCAN "0 0 0 1 h 1\n1.5 2.5", "a.clf:2: a line must start with a message's name"},
    {"ROBOTLASER1 0 -1 2 0 30 0 0 2 1 1", "a.clf:1: the laser needs a range, and an angle"},
    {"ROBOTLASER1 0 -1 2 1 30 0 0 3 1 1", "a.clf:1: the line ends before a range"},
};

START_TEST(a_bad_line_is_refused_with_file_line_and_cause)
{
    struct instance *driver = NULL;
    wend_error error;
    assert_status(try_log(BAD_LOGS[_i].text, "", &driver, &error), WEND_BAD_FILE, error);
    assert_contains(error.text, BAD_LOGS[_i].sentence);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, the_stack_gets_raw_odometry_and_the_corrected_pose_stays_with_the_judge);
    tcase_add_loop_test(tests, beams_start_on_the_right_and_are_a_degree_or_half_of_one_apart, 0,
                        4);
    tcase_add_loop_test(
        tests, a_robotlaser_line_brings_its_own_geometry_and_is_left_out_beside_flaser, 0, 2);
    tcase_add_test(tests, time_runs_forward_where_the_logs_clock_does_not);
    tcase_add_test(tests, left_alone_it_plays_on_the_wall_clock);
    tcase_add_loop_test(tests, a_bad_line_is_refused_with_file_line_and_cause, 0,
                        WEND_COUNT(BAD_LOGS));
}

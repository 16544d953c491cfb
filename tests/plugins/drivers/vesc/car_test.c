#include "drivers/vesc/car.h"
#include "support/support.h"

static const struct settings SETTINGS = {
    .erpm_per_speed = 4600, .min_erpm = 900, .servo_per_angle = -1, .servo_centre = 0.5};
static const wend_robot ROBOT = {.reverse = true,
                                 .max_speed = 1,
                                 .max_reverse_speed = 1,
                                 .wheelbase = 0.32,
                                 .min_turning_radius = 0.8,
                                 .max_steering_rate = 2};

static const double SLOW_SPEEDS[] = {0.01, 0.1, -0.15};

START_TEST(below_the_lowest_speed_it_creeps_and_keeps_pace_with_its_orders)
{
    const double period = 0.02, speed = SLOW_SPEEDS[_i];
    struct car car = {&SETTINGS, &ROBOT};
    double steps = 0;
    car_take_values(&car, (struct vesc_values){0});
    for (int turn = 1; turn <= 500; turn++) {
        int32_t erpm = car_pace(&car, car_erpm_for(&car, speed), period);
        ck_assert(erpm == 0 || erpm == 901 * wend_sign(speed));
        steps += 6 * erpm / 60.0 * period;
        car_take_values(&car, (struct vesc_values){.steps = (uint32_t)lround(steps)});
        assert_near(car.odometry.x, speed * turn * period, 0.006);
    }
}
END_TEST

START_TEST(the_wheels_follow_the_servo_at_the_steering_rate)
{
    struct car car = {&SETTINGS, &ROBOT};
    car_steer(&car, 0.1, car_servo_for(&car, 0.3));
    ck_assert(car.steering == 0);
    car_steer(&car, 0.1, 200);
    assert_near(car.steering, 0.2, 1e-9);
    assert_near(car.mean_steering, 0.1, 1e-9);
    car_steer(&car, 0.1, 200);
    assert_near(car.steering, 0.3, 1e-9);
    assert_near(car.mean_steering, 0.275, 1e-9);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, below_the_lowest_speed_it_creeps_and_keeps_pace_with_its_orders, 0,
                        WEND_COUNT(SLOW_SPEEDS));
    tcase_add_test(tests, the_wheels_follow_the_servo_at_the_steering_rate);
}

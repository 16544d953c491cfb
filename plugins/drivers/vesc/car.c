#include "car.h"

#include <stdlib.h>
#include <wend/kit/motion.h>

static const double SERVO_STEPS = 1000;

/* Six steps to an electrical turn, and sixty seconds to a minute. */
static const double ERPM_PER_STEP_RATE = 10;

/* A car that was held back must not make up for all of it afterwards. */
static const double LONGEST_CATCHING_UP_S = 0.1;

/* Beyond any motor, and well within the protocol's numbers. */
static const double MOST_ERPM = 1e6;

static double steering_lock(const wend_robot *robot)
{
    return atan(robot->wheelbase / robot->min_turning_radius);
}

wend_status car_check(const struct car *car, wend_error *error)
{
    const struct settings *settings = car->settings;
    if (settings->erpm_per_speed == 0 || settings->servo_per_angle == 0)
        return wend_fail(error, WEND_BAD_CONFIG,
                         "neither \"erpm_per_speed\" nor \"servo_per_angle\" may be 0");
    if (settings->emergency_current < settings->brake_current)
        return wend_fail(error, WEND_BAD_CONFIG,
                         "\"emergency_current\" must be at least \"brake_current\"");
    double swing = fabs(settings->servo_per_angle) * steering_lock(car->robot);
    double low = settings->servo_centre - swing, high = settings->servo_centre + swing;
    if (low < settings->servo_min || high > settings->servo_max)
        return wend_fail(error, WEND_BAD_CONFIG,
                         "the robot's min_turning_radius needs the servo from %.3f to %.3f, beyond "
                         "\"servo_min\" and \"servo_max\" (%g to %g)",
                         low, high, settings->servo_min, settings->servo_max);
    return WEND_OK;
}

int32_t car_erpm_for(const struct car *car, double speed)
{
    const wend_robot *robot = car->robot;
    speed = wend_clamp(speed, robot->reverse ? -robot->max_reverse_speed : 0, robot->max_speed);
    return (int32_t)lround(
        wend_clamp(speed * car->settings->erpm_per_speed, -MOST_ERPM, MOST_ERPM));
}

int32_t car_pace(struct car *car, int32_t erpm, double seconds)
{
    int32_t slowest = (int32_t)car->settings->min_erpm + 1;
    if (erpm == 0 || abs(erpm) >= slowest) {
        car->steps_owed = 0;
        return erpm;
    }
    double most = slowest / ERPM_PER_STEP_RATE * LONGEST_CATCHING_UP_S;
    car->steps_owed =
        wend_clamp(car->steps_owed + erpm / ERPM_PER_STEP_RATE * seconds, -most, most);
    return car->steps_owed * erpm > 0 ? wend_sign(erpm) * slowest : 0;
}

int32_t car_servo_for(const struct car *car, double steering)
{
    double lock = steering_lock(car->robot);
    double offset = car->settings->servo_per_angle * wend_clamp(steering, -lock, lock);
    return (int32_t)lround(SERVO_STEPS * (car->settings->servo_centre + offset));
}

void car_steer(struct car *car, double seconds, int32_t servo)
{
    double gap = car->steering_target - car->steering;
    double needed = fabs(gap) / car->robot->max_steering_rate;
    double turning = needed < seconds ? needed / seconds : 1; /* the share of the time */
    double change = needed <= seconds ? gap : gap * seconds / needed;
    car->steering += change;
    car->mean_steering = car->steering - change * turning / 2;
    car->steering_target =
        (servo / SERVO_STEPS - car->settings->servo_centre) / car->settings->servo_per_angle;
}

/* The steps are counted by the VESC, so a lost answer loses no distance. */
bool car_take_values(struct car *car, struct vesc_values values)
{
    double erpm_per_speed = car->settings->erpm_per_speed, wheelbase = car->robot->wheelbase;
    bool has_restarted =
        car->has_values && (int32_t)(values.total_steps - car->values.total_steps) < 0;
    if (car->has_values && !has_restarted) {
        int32_t steps = (int32_t)(values.steps - car->values.steps);
        car->steps_owed -= steps;
        double distance = steps * ERPM_PER_STEP_RATE / erpm_per_speed;
        wend_motion arc = {distance, .turn = distance * tan(car->mean_steering) / wheelbase};
        car->odometry = wend_pose_after(car->odometry, arc);
    }
    double speed = values.erpm / erpm_per_speed;
    car->velocity = (wend_twist){speed, .turn_rate = speed * tan(car->steering) / wheelbase};
    car->values = values;
    car->has_values = true;
    return !has_restarted;
}

#include "model.h"

/* A share of a motion this small is rounding, and so is a breach of a limit by this fraction. */
static const double ROUNDING = 1e-6;

void model_init(struct model *model, const struct settings *settings, const wend_robot *robot)
{
    /* A robot without limits is timed at 1 m/s, and turns as fast as on an arc this tight. */
    const double tight_radius_m = 0.1;
    model->settings = settings;
    wend_body_init(&model->body, robot);

    wend_robot *own = &model->robot;
    *own = *robot;
    own->reverse = robot->reverse && settings->reverse;
    own->min_turning_radius = wend_max(robot->min_turning_radius, settings->min_turning_radius);
    if (own->drive == WEND_HOLONOMIC && !settings->lateral)
        own->drive = WEND_DIFFERENTIAL;
    if (isinf(own->max_speed))
        own->max_speed = 1;
    if (isinf(own->max_turn_rate))
        own->max_turn_rate = own->max_speed / tight_radius_m;
    own->max_reverse_speed = wend_min(own->max_reverse_speed, own->max_speed);

    model->may_pivot = own->drive != WEND_ACKERMANN && settings->pivots;
    model->stop_time = own->max_speed * (1 / own->max_accel + 1 / own->max_decel) / 2;
    model->least_per_metre = 1 / own->max_speed;
    model->least_per_radian =
        wend_max(1 / own->max_turn_rate, robot->min_turning_radius / own->max_speed);
}

/* Of a motion that keeps one bearing from the robot's nose. Between classes, multipliers blend. */
static double cost_at_bearing(const struct model *model, double length, double turn, double cosine)
{
    const struct settings *settings = model->settings;
    const wend_robot *robot = &model->robot;
    bool turns = turn > ROUNDING, backs = cosine < -ROUNDING;
    if (backs ? !robot->reverse : cosine > ROUNDING && !settings->forward)
        return INFINITY;
    double along = backs ? settings->reverse_cost : settings->forward_cost;
    double across = settings->lateral_cost;
    if (turns) {
        along = wend_max(along, backs ? settings->reverse_turn_cost : settings->forward_turn_cost);
        across = wend_max(across, settings->lateral_turn_cost);
    }
    double seconds = wend_max(length / robot->max_speed, turn / robot->max_turn_rate);
    if (backs)
        seconds = wend_max(seconds, -cosine * length / robot->max_reverse_speed);
    return seconds * (across + (along - across) * cosine * cosine);
}

static double cost_of_glide(const struct model *model, wend_motion motion)
{
    /* The bearing changes as the robot spins, so it is sampled from one end to the other. */
    int samples = 1 + (int)ceil(fabs(motion.turn) / WEND_MAX_STEP_RAD);
    double length = wend_motion_length(motion), bearing = atan2(motion.sideways, motion.forward);
    double step = samples > 1 ? motion.turn / (samples - 1) : 0, sum = 0;
    for (int i = 0; i < samples; i++)
        sum += cost_at_bearing(model, length, fabs(motion.turn), cos(bearing - i * step));
    return sum / samples;
}

double model_cost(const struct model *model, wend_motion motion)
{
    const wend_robot *robot = &model->robot;
    double length = wend_motion_length(motion), turn = fabs(motion.turn);
    if (length == 0)
        return model->may_pivot ? model->settings->pivot_cost * turn / robot->max_turn_rate
                                : INFINITY;
    if (motion.glides)
        return robot->drive == WEND_HOLONOMIC ? cost_of_glide(model, motion) : INFINITY;
    if (turn * robot->min_turning_radius > (1 + ROUNDING) * length)
        return INFINITY;
    return cost_at_bearing(model, length, turn, wend_sign(motion.forward));
}

/* The stages that move a rollout: find the course, and follow it as corrected within limits. */
#ifndef MPPI_MOTION_H
#define MPPI_MOTION_H

#include "lanes.h"

/* The follower aims at a point this long ahead. A gain of 4 would damp it critically. */
#define LOOKAHEAD_S 0.6F
#define STEERING_GAIN 3.5F

/* At rest, a differential robot turns to its aim as briskly as it would at this speed. */
#define PIVOT_SPEED 0.25F

/* How fast a holonomic robot closes an error in place and in heading, in 1/s. */
#define STRAFE_GAIN 2.5F
#define SPIN_GAIN 4.0F

/* Offset and skew fade out before a stop, by this much for each metre. */
#define FADE_SLOPE 0.7F

/* A car is slow enough for its steering to catch up within this share of its turning radius. */
#define STEERING_ROOM 0.25F

/* The speed from which braking that starts after one step ends at the stop. */
static inline float speed_for_stop(const struct model *model, float along)
{
    float decel = model->limits.braking * model->limits.decel, lag = decel * model->time_step;
    float room = model->stop - along;
    float speed = sqrtf(lag * lag + 2 * decel * most(room, 0)) - lag;
    return most(speed,
                room > 0 ? most(model->end_speed, (float)WEND_CRAWL_SPEED) : model->end_speed);
}

static inline void locate(const struct model *model, struct lanes *lanes, int i)
{
    float x = lanes->x[i] - lanes->station.x[i], y = lanes->y[i] - lanes->station.y[i];
    float ahead = x * lanes->station.way_x[i] + y * lanes->station.way_y[i];
    float left = y * lanes->station.way_x[i] - x * lanes->station.way_y[i];
    float near = within(ahead, model->spacing);
    float skew = lanes->sin[i] * lanes->station.cos[i] - lanes->cos[i] * lanes->station.sin[i];
    float facing = lanes->cos[i] * lanes->station.cos[i] + lanes->sin[i] * lanes->station.sin[i];
    skew -= near * lanes->station.turn[i] * facing;

    lanes->along[i] = (float)lanes->index[i] * model->spacing + ahead;
    lanes->left[i] = left;
    lanes->skew_sin[i] = skew;
    lanes->skew_cos[i] = facing;
    lanes->due_speed[i] = least(lanes->station.speed[i], speed_for_stop(model, lanes->along[i]));
    /* The most by which any point of the body lies from where the course would have it. */
    lanes->deviation[i] =
        fabsf(left) + fabsf(ahead - near) + model->lever * (fabsf(skew) + 1 - facing);
}

static inline float faded(const struct model *model, const struct lanes *lanes, int i, int control)
{
    float room = model->stop - lanes->along[i] - 2 * model->limits.least_lookahead;
    return within(lanes->controls[control][i], FADE_SLOPE * most(room, 0));
}

/* The sine of an angle as a measure of it, which does not fall again beyond a right angle. */
static inline float angle_of(float sine, float cosine)
{
    return cosine > 0 ? sine : copysignf(1, sine);
}

/* Proportional to an error, but no faster than can be braked within it. */
static inline float closing_rate(float error, float gain, float decel)
{
    return within(gain * error, sqrtf(decel * fabsf(error)));
}

static inline void take_aim(const struct model *model, struct lanes *lanes, int i)
{
    float pace = 1 - lanes->controls[SLOWING][i];
    float lookahead = most(model->limits.least_lookahead, LOOKAHEAD_S * fabsf(lanes->speed[i]));
    float aside = (faded(model, lanes, i, OFFSET) - lanes->left[i]) * copysignf(1, pace);
    /* An aim nearer than the robot's nose would swing the nose wide to mend a small error. */
    float ahead = most(lookahead, model->lever), scale = 1 / norm(ahead, aside);
    float sine = (aside * lanes->skew_cos[i] - ahead * lanes->skew_sin[i]) * scale;
    float cosine = (ahead * lanes->skew_cos[i] + aside * lanes->skew_sin[i]) * scale;
    lanes->aim.speed[i] = between(model->gear * pace * lanes->due_speed[i],
                                  -model->limits.reverse_speed, model->limits.speed);
    lanes->aim.angle[i] = angle_of(sine, cosine);
    lanes->aim.cos[i] = cosine;
    lanes->aim.gain[i] = STEERING_GAIN / lookahead;
}

/* Both limits are read before the choice: a load that depends on one cannot be vectorised. */
static inline float speed_step(const struct model *model, bool brakes)
{
    float gain = model->limits.accel * model->time_step,
          loss = model->limits.decel * model->time_step;
    return brakes ? loss : gain;
}

static inline float ramp_speed(const struct model *model, float from, float to)
{
    return from + within(to - from, speed_step(model, (to - from) * from < 0));
}

static inline float speed_for_curvature(const struct model *model, float curvature)
{
    float radius = 1 / (fabsf(curvature) + TINY);
    return least(model->limits.turn_rate * radius, sqrtf(model->limits.lateral_accel * radius));
}

static inline void set_velocity(const struct model *model, struct lanes *lanes, int i, float speed,
                                float lateral_speed, float turn_rate)
{
    float change = within(turn_rate, model->limits.turn_rate) - lanes->turn_rate[i];
    turn_rate = lanes->turn_rate[i] + within(change, model->limits.turn_accel * model->time_step);
    lanes->mean_speed[i] = (lanes->speed[i] + speed) / 2;
    lanes->mean_lateral_speed[i] = (lanes->lateral_speed[i] + lateral_speed) / 2;
    lanes->mean_turn_rate[i] = (lanes->turn_rate[i] + turn_rate) / 2;
    lanes->speed[i] = speed;
    lanes->lateral_speed[i] = lateral_speed;
    lanes->turn_rate[i] = turn_rate;
}

static inline void drive_differential(const struct model *model, struct lanes *lanes, int i)
{
    /* It gives up speed as it faces away from its aim, and from 45 degrees turns on the spot. */
    float facing = most(lanes->aim.cos[i], 0);
    float wanted = lanes->aim.speed[i] * most(2 * facing * facing - 1, 0);
    wanted = within(wanted, model->limits.lateral_accel / (fabsf(lanes->turn_rate[i]) + TINY));
    float speed = ramp_speed(model, lanes->speed[i], wanted);
    float gain = lanes->aim.gain[i] * most(fabsf(speed), PIVOT_SPEED);
    float turn_rate = model->gear * speed * lanes->station.turn[i] * most(lanes->skew_cos[i], 0) +
                      closing_rate(lanes->aim.angle[i], gain, model->limits.turn_accel);
    set_velocity(model, lanes, i, speed, 0, turn_rate);
}

static inline void drive_car(const struct model *model, struct lanes *lanes, int i)
{
    const struct limits *limits = &model->limits;
    float correction = lanes->aim.gain[i] * lanes->aim.angle[i];
    float wanted =
        model->gear * lanes->station.turn[i] + correction * copysignf(1, lanes->aim.speed[i]);
    wanted = within(wanted, limits->curvature);

    float lock = lanes->curvature[i] * limits->wheelbase, change = wanted - lanes->curvature[i];
    float rate = limits->steering_rate * (1 + lock * lock) / limits->wheelbase;
    float top = least(speed_for_curvature(model, wanted),
                      STEERING_ROOM * rate / (limits->curvature * fabsf(change) + TINY));
    float speed = ramp_speed(model, lanes->speed[i], within(lanes->aim.speed[i], top));
    lanes->curvature[i] += within(change, rate * model->time_step);
    set_velocity(model, lanes, i, speed, 0, speed * lanes->curvature[i]);
}

static inline void aim_holonomic(const struct model *model, struct lanes *lanes, int i)
{
    const struct limits *limits = &model->limits;
    float onward = (1 - lanes->controls[SLOWING][i]) * lanes->due_speed[i];
    float aside =
        closing_rate(faded(model, lanes, i, OFFSET) - lanes->left[i], STRAFE_GAIN, limits->decel);
    /* By the end of the step, the course's direction will have turned as seen from the robot. */
    aside += onward * (onward * lanes->station.bend[i] - lanes->turn_rate[i]) * model->time_step;
    float way_x = lanes->station.way_x[i] * lanes->cos[i] + lanes->station.way_y[i] * lanes->sin[i];
    float way_y = lanes->station.way_y[i] * lanes->cos[i] - lanes->station.way_x[i] * lanes->sin[i];
    lanes->aim.speed[i] = most(onward * way_x - aside * way_y, -limits->reverse_speed);
    lanes->aim.lateral_speed[i] = onward * way_y + aside * way_x;

    float headway = lanes->speed[i] * way_x + lanes->lateral_speed[i] * way_y;
    float skew = faded(model, lanes, i, SKEW) - angle_of(lanes->skew_sin[i], lanes->skew_cos[i]);
    lanes->aim.turn_rate[i] =
        headway * lanes->station.turn[i] + closing_rate(skew, SPIN_GAIN, limits->turn_accel);
}

static inline void limit_holonomic(struct lanes *lanes, int i)
{
    float speed = norm(lanes->aim.speed[i], lanes->aim.lateral_speed[i]);
    float share = least(lanes->station.speed[i] / (speed + TINY), 1);
    lanes->aim.speed[i] *= share;
    lanes->aim.lateral_speed[i] *= share;
}

static inline void drive_holonomic(const struct model *model, struct lanes *lanes, int i)
{
    float speed = lanes->speed[i], lateral_speed = lanes->lateral_speed[i];
    float forward = lanes->aim.speed[i] - speed;
    float sideways = lanes->aim.lateral_speed[i] - lateral_speed;
    float step = speed_step(model, forward * speed + sideways * lateral_speed < 0);
    float share = least(step / (norm(forward, sideways) + TINY), 1);
    set_velocity(model, lanes, i, speed + share * forward, lateral_speed + share * sideways,
                 lanes->aim.turn_rate[i]);
}

/* Half the turn, the whole way, then the other half. The angle is small enough for a series. */
static inline void advance(const struct model *model, struct lanes *lanes, int i)
{
    float half = within(lanes->mean_turn_rate[i] * model->time_step / 2, 1), square = half * half;
    float turn_cos = 1 - square * (1.0F / 2 - square * (1.0F / 24));
    float turn_sin = half * (1 - square * (1.0F / 6 - square * (1.0F / 120)));
    float mid_cos = lanes->cos[i] * turn_cos - lanes->sin[i] * turn_sin;
    float mid_sin = lanes->sin[i] * turn_cos + lanes->cos[i] * turn_sin;
    float speed_x = lanes->mean_speed[i] * mid_cos - lanes->mean_lateral_speed[i] * mid_sin;
    float speed_y = lanes->mean_speed[i] * mid_sin + lanes->mean_lateral_speed[i] * mid_cos;

    lanes->x[i] += speed_x * model->time_step;
    lanes->y[i] += speed_y * model->time_step;
    lanes->cos[i] = mid_cos * turn_cos - mid_sin * turn_sin;
    lanes->sin[i] = mid_sin * turn_cos + mid_cos * turn_sin;
    lanes->headway[i] = speed_x * lanes->station.way_x[i] + speed_y * lanes->station.way_y[i];
    lanes->along[i] += lanes->headway[i] * model->time_step;
}

#endif

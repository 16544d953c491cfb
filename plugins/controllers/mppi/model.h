/* Everything that one cycle's rollouts share, as floats and relative to the robot's position. */
#ifndef MPPI_MODEL_H
#define MPPI_MODEL_H

#include "settings.h"

#include <wend/kit/course.h>

/* A plan gives its controls at this many knots, evenly spaced in time, and is linear in between. */
enum { KNOTS = 9 };

struct model {
    int32_t drive, steps;
    float time_step;
    float first_knot, knots_per_step; /* where the steps fall among the knots */

    struct start {
        float cos, sin, speed, lateral_speed, turn_rate, curvature, along;
    } start;

    /* All finite, so that no product with zero is a NaN. */
    struct limits {
        float speed, reverse_speed, turn_rate, accel, decel, turn_accel, lateral_accel;
        float curvature, steering_rate, wheelbase; /* of a car */
        float braking, least_lookahead;
    } limits;

    const wend_station *stations;
    float spacing, per_spacing, last_station, stop, end_speed, gear, slack;

    /* The footprint as a row of equal discs. */
    float disc_x[WEND_MAX_BODY_DISCS], disc_y[WEND_MAX_BODY_DISCS], disc_radius, lever;
    uint32_t disc_count;

    struct field {
        const float *distance, *speed_limit;
        int32_t width, height;
        float x, y; /* the robot's position, in cells */
        float per_metre, excess;
    } field;

    struct mover {
        float x, y, speed_x, speed_y, radius;
    } movers[WEND_MAX_COURSE_MOVERS];
    uint32_t mover_count;

    float per_clearance, per_mover_clearance;
    float path_weight, obstacle_weight, mover_weight;
};

/* Sets what never changes. */
void model_init(struct model *model, const struct settings *settings, const wend_robot *robot,
                const wend_body *body);

/* Sets the rest, but for `first_knot`. It borrows the course and the world. */
void model_update(struct model *model, const wend_control_request *request,
                  const wend_course *course);

#endif

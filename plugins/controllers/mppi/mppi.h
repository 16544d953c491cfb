/* Model predictive path integral control (Williams, Aldrich and Theodorou, 2017): perturb the last
 * plan many times, roll each out, and average with weights that fall exponentially with cost. */
#ifndef MPPI_MPPI_H
#define MPPI_MPPI_H

#include "rollouts.h"

struct plan {
    float controls[KNOTS][CONTROLS];
};

struct mppi {
    const struct settings *settings;
    const wend_robot *robot;
    const wend_host *host;
    wend_body body;
    roll_out_function *roll_out;

    struct plan plan;
    double plan_age;            /* since its first knot, in intervals between knots */
    uint32_t generators[LANES]; /* never zero */

    wend_course course;
    struct model model;
    struct batch *batches;
    uint32_t batch_count;
    wend_point *trails; /* room for one batch's */
};

wend_twist mppi_control(struct mppi *self, const wend_control_request *request);

void mppi_reset(struct mppi *self, uint64_t seed);

#endif

/* The settings, and what they make of the robot: how it may move and how long that takes. */
#ifndef ARA_STAR_MODEL_H
#define ARA_STAR_MODEL_H

#include <wend/kit/body.h>
#include <wend/kit/motion.h>

enum { SLOPE_NONE, SLOPE_AVERAGE, SLOPE_MAXIMUM, SLOPE_TRIANGLE };

struct settings {
    double initial_epsilon, epsilon_step, final_epsilon;
    wend_bool first_solution;
    int32_t spacing, refinements;
    const char *primitive_file;

    wend_bool forward, reverse, lateral, pivots;
    int32_t headings, end_headings;
    double reach, sparseness, min_turning_radius, max_length;

    double forward_cost, reverse_cost, lateral_cost;
    double forward_turn_cost, reverse_turn_cost, lateral_turn_cost, pivot_cost;
    double soft_cost;

    int32_t slope_metric;
    double slope_cost, incline, incline_heading, edge_distance;
    wend_bool forward_downhill;
};

struct model {
    const struct settings *settings;
    wend_robot robot; /* with finite speeds, and without the abilities that are switched off */
    wend_body body;
    bool may_pivot;
    double stop_time; /* lost by braking to rest and getting up to speed again */
    double least_per_metre, least_per_radian; /* no motion costs less */
};

void model_init(struct model *model, const struct settings *settings, const wend_robot *robot);

/* Seconds of travel times the multiplier of the motion's class; infinite if it is not allowed. */
double model_cost(const struct model *model, wend_motion motion);

/* What a metre at the highest soft cost adds. */
static inline double model_toll(const struct model *model)
{
    return model->settings->soft_cost / model->robot.max_speed;
}

#endif

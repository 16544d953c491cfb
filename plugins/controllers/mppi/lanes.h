/* A batch of rollouts under way. Each quantity is an array with a lane for each rollout, and each
 * stage of a step is a function of one lane, free of branches, so that a loop over it vectorises.
 * Stages are short, which lets the processor overlap the slow roots and divisions of several. */
#ifndef MPPI_LANES_H
#define MPPI_LANES_H

#include "rollouts.h"

enum { STATION_FIELDS = sizeof(wend_station) / sizeof(float) };

struct lanes {
    float x[LANES], y[LANES], cos[LANES], sin[LANES];
    float speed[LANES], lateral_speed[LANES], turn_rate[LANES], curvature[LANES];
    float controls[CONTROLS][LANES];

    /* The nearest station, with its fields in the order of wend_station. */
    union {
        struct {
            float x[LANES], y[LANES], way_x[LANES], way_y[LANES], cos[LANES], sin[LANES];
            float bend[LANES], turn[LANES], speed[LANES], gap[LANES], wanted_gap[LANES];
        } station;
        float station_fields[STATION_FIELDS][LANES];
    };
    int32_t index[LANES]; /* of that station, or of a cell */

    /* How the robot stands to the course. */
    float along[LANES], left[LANES], skew_sin[LANES], skew_cos[LANES];
    float due_speed[LANES], deviation[LANES];

    /* What the follower is after. Robots that steer have an angle to it, and a gain in 1/m. */
    struct {
        float speed[LANES], lateral_speed[LANES], turn_rate[LANES];
        float angle[LANES], cos[LANES], gain[LANES];
    } aim;

    /* The step under way: its mean velocity, and the way that it makes along the course. */
    float mean_speed[LANES], mean_lateral_speed[LANES], mean_turn_rate[LANES], headway[LANES];

    float grid_x[LANES], grid_y[LANES]; /* the position, in cells */
    float distance[LANES], deepest[LANES], cost[LANES];
};

/* Keeps a divisor from being zero. */
#define TINY 1e-6F

static inline float least(float a, float b)
{
    return a < b ? a : b;
}

static inline float most(float a, float b)
{
    return a > b ? a : b;
}

/* A NaN comes out as `low`. */
static inline float between(float value, float low, float high)
{
    return least(most(value, low), high);
}

static inline float within(float value, float limit)
{
    return between(value, -limit, limit);
}

static inline float norm(float x, float y)
{
    return sqrtf(x * x + y * y);
}

#endif

/* Simulates plans a batch at a time, and prices them in seconds. */
#ifndef MPPI_ROLLOUTS_H
#define MPPI_ROLLOUTS_H

#include "model.h"

enum { LANES = 32 };

/* Controls are corrections to a path follower that runs inside each rollout. With all at zero, the
 * robot keeps to the course at the course's speed. */
enum {
    SLOWING, /* the share of that speed to give up; above 1, the robot backs away */
    OFFSET,  /* metres to keep to the left of the course */
    SKEW,    /* the sine of the angle by which a holonomic robot turns from the course's heading */
    CONTROLS
};

struct batch {
    float controls[KNOTS][CONTROLS][LANES];

    /* The outcome, with the velocity as it is after the last step. */
    float cost[LANES];
    float speed[LANES], lateral_speed[LANES], turn_rate[LANES];
};

/* `trails` may be NULL. It receives each lane's `steps` positions, one lane after another. */
typedef void roll_out_function(const struct model *model, struct batch *batch, wend_point *trails);

/* Whichever it is, the results are the same to the last bit. */
roll_out_function *choose_roll_out(int32_t instructions);

#endif

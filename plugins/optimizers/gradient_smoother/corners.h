/* Curves in place of the corners at which a robot would have to rest. */
#ifndef GRADIENT_SMOOTHER_CORNERS_H
#define GRADIENT_SMOOTHER_CORNERS_H

#include <wend/kit/rework.h>

struct rounder {
    const wend_reworker *reworker;
    double reach;       /* the farthest from a corner that its curve may start and end */
    double soft_weight; /* as in wend_soft_cost_along */
    wend_trajectory curve;
};

/* Writes the whole stretch to `output`, with each corner rounded as widely as there is room for.
 * Cusps stay. False without memory. */
bool round_corners(struct rounder *rounder, const wend_world *world, wend_stretch stretch,
                   wend_trajectory *output);

#endif

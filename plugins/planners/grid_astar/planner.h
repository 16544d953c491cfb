#ifndef GRID_ASTAR_PLANNER_H
#define GRID_ASTAR_PLANNER_H

#include "bidirectional.h"
#include "jump.h"

#include <wend/kit/guide.h>
#include <wend/kit/shorten.h>

enum { SMOOTH_UNLESS_POINT, SMOOTH_ALWAYS, SMOOTH_NEVER };

struct settings {
    int32_t smoothing, smoothing_passes;
    wend_bool jump_points, squeeze;
    double soft_cost;
};

struct planner {
    const wend_host *host;
    const struct settings *settings;
    wend_body body;
    struct graph graph;

    struct floor floor;
    struct regions regions;
    wend_guide_map guide_map; /* only if `may_squeeze` */

    wend_guide guide;
    struct doors doors[2];
    struct jump_search jumps;
    struct bidirectional_search bidirectional;
    struct route route;
    wend_chain chain;
    wend_shortener shortener;
};

/* Whether there are gaps that the robot passes in some headings only, and it may look for them. */
static inline bool may_squeeze(const struct planner *self)
{
    return self->settings->squeeze && self->body.lever > 0;
}

/* A wend_leg_planner. */
wend_status plan_leg(void *planner, const wend_plan_request *request, const wend_goal *goal,
                     wend_plan_result *result, wend_error *error);

#endif

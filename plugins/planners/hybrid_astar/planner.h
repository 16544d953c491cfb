/* One leg from pose to goal: searches from both ends take turns, and shortcuts finish the path. */
#ifndef HYBRID_ASTAR_PLANNER_H
#define HYBRID_ASTAR_PLANNER_H

#include "memo.h"

#include <wend/kit/shorten.h>
#include <wend/planner.h>

enum { FORWARD, BACKWARD };

struct planner {
    const wend_host *host;
    const wend_robot *robot;
    const struct settings *settings;
    struct model model;
    wend_guide_map guide_map;
    struct search searches[2];
    wend_chain chain;
    wend_shortener shortener;
    struct memo memo;
};

/* A wend_leg_planner. */
wend_status plan_leg(void *planner, const wend_plan_request *request, const wend_goal *goal,
                     wend_plan_result *result, wend_error *error);

#endif

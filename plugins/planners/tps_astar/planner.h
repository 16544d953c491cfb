/* One request from end to end: a search and shortcuts for each leg. */
#ifndef TPS_ASTAR_PLANNER_H
#define TPS_ASTAR_PLANNER_H

#include "search.h"

#include <wend/planner.h>

struct planner {
    const wend_host *host;
    struct model model;
    struct tp_space space;
    struct heuristic heuristic;
    struct joins joins;
    struct search search;
    struct route route; /* the legs so far */
};

wend_status plan(void *planner, const wend_plan_request *request, wend_plan_result *result,
                 wend_error *error);

#endif

/* Answers a request: lays the lattice over the world, runs the rounds and reports their paths. */
#ifndef ARA_STAR_PLANNER_H
#define ARA_STAR_PLANNER_H

#include "relief.h"
#include "search.h"

#include <wend/kit/guide.h>
#include <wend/planner.h>

enum { MAX_REFINEMENTS = 3 };

struct level {
    struct lattice lattice;
    struct hops hops;
};

struct planner {
    const wend_host *host;
    struct model model;
    struct level levels[MAX_REFINEMENTS + 1]; /* each twice as fine as the last; made on demand */
    struct floor floor;
    struct relief relief;
    bool is_on_surface; /* so the relief is in use, and not the floor */
    struct search search;
    uint32_t *trail;
    size_t trail_capacity;
    wend_trajectory first_path; /* through the via-points */

    /* Only to tell at once that a goal is walled in. Its costs are not admissible. */
    wend_guide_map guide_map;
    wend_guide guide;
};

/* Makes sure that one of the levels suits a map with cells of this size. */
wend_status planner_make_level(struct planner *self, int32_t fineness, double resolution,
                               wend_error *error);

wend_status planner_plan(struct planner *self, const wend_plan_request *request,
                         wend_plan_result *result, wend_error *error);

#endif

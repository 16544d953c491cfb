/* Whole routes to a goal: the exact last stretch, and shortcuts. Each candidate is timed from the
 * start and checked against the movers, and all pay the same costs as the search's edges. */
#ifndef TPS_ASTAR_JOINS_H
#define TPS_ASTAR_JOINS_H

#include "route.h"

#include <wend/host.h>

/* Starts out zero. */
struct joins {
    const struct model *model;
    wend_goal goal;
    struct route best, draft;
    double best_cost; /* with the rewards that it misses; infinite while there is no route */
};

/* The curves from a pose that reach the goal without touching anything static. */
struct finishes {
    struct finish {
        wend_curve curve;
        double run_up; /* a straight after the curve, in which to reach the goal's speed */
    } items[2 * MAX_STEERINGS * 2 + 1];
    uint32_t count;
    double least_metres; /* that any curve costs, free or not */
};

void joins_begin(struct joins *joins, const struct model *model, const wend_goal *goal);

/* Leaves out curves that cannot beat the best route, given what it has cost to get here. */
struct finishes joins_find_finishes(const struct joins *joins, const struct moment *from,
                                    double spent, uint32_t tries);

/* Keeps `lead` followed by a finish, if that is the best route so far. */
void joins_offer(struct joins *joins, const struct route *lead, const struct finish *finish);

/* Improves the best route from piece `first` on. It stays whole if the host ends the work. */
wend_status joins_shorten(struct joins *joins, size_t first, const wend_host *host);

/* The longest that a piece of a whole route is, which sets where shortcuts can begin and end. */
static inline double joins_spacing(const struct model *model)
{
    return model->reach / 4;
}

#endif

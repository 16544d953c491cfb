/* Analytic shortcuts: exact curves from a node to the far end, or into the other tree. */
#ifndef HYBRID_ASTAR_SHOTS_H
#define HYBRID_ASTAR_SHOTS_H

#include "search.h"

/* Shoots at the far end if that seems worth it, and notes a better solution in the leg. Returns a
 * lower bound on the cost from the node, or 0. */
double shoot_at_end(struct search *search, uint32_t node);

/* Makes the node a landmark if its area has none, and shoots at the other search's. `other` may be
 * NULL. False without memory. */
bool shoot_at_other_tree(struct search *search, uint32_t node, const struct search *other);

#endif

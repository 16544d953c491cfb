/* Moving obstacles, each where it will be when the robot gets there. */
#ifndef TPS_ASTAR_MOVERS_H
#define TPS_ASTAR_MOVERS_H

#include "route.h"

/* The clearance to keep: the one that is set, or less if a mover is nearer at the start. */
double movers_clearance(const struct model *model, wend_pose start);

/* Whether a timed route keeps the model's clearance from all of them. */
bool movers_let_pass(const struct model *model, const struct route *route);

#endif

/* The start and the goals of a plan, checked before any planner sees them. */
#ifndef HOST_PLAN_ENDS_H
#define HOST_PLAN_ENDS_H

#include "host/plan/plan.h"

/* Puts a name and a place before what wend_choose_storey had to say of it. */
wend_status blame_place(const wend_world *world, const char *name, wend_pose pose,
                        wend_status status, wend_error *error);

/* Begins the plan's path: the start, and the way out if it lies too near something. */
wend_status clear_start(const struct planning *planning, struct plan *plan, wend_error *error);

/* Moves blocked goals if the stack asks for that, and refuses them otherwise. */
wend_status clear_goals(const struct planning *planning, struct plan *plan, wend_error *error);

#endif

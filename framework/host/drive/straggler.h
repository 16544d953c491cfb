/* A planner or optimizer that ignores the request to stop cannot be ended safely, since it may hold
 * any lock. So closing leaves it behind, together with all that it might still touch. */
#ifndef HOST_DRIVE_STRAGGLER_H
#define HOST_DRIVE_STRAGGLER_H

#include "host/stack.h"

/* Frees a navigator of which only the router is left. If that does not come to rest within a few
 * seconds, the navigator becomes its stack's straggler instead. */
void straggler_wait_or_leave(wend_navigator *navigator);

/* Refuses a stack whose straggler is still at work. */
wend_status straggler_check(const wend_stack *stack, wend_error *error);

/* True if the stack may be freed now. Otherwise it logs no more, and is closed by another thread
 * once its straggler has returned. */
bool straggler_release(wend_stack *stack);

#endif

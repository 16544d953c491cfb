/* Planning without driving, on a stack of its own, so that the robot's is never held up. */
#ifndef WEB_PREVIEWS_H
#define WEB_PREVIEWS_H

#include "web/call.h"

/* Opens the live stack's planning half again, with the "planner" and "optimizers" of the call's
 * body applied. It has no map. Needs the turn. */
wend_status preview_open_stack(struct call *call, wend_stack **stack, wend_error *error);

/* A finished plan in the form that "wend plan --json" prints. NULL without memory. */
json_t *preview_record(const char *planner, const struct plan *plan, const wend_body *body,
                       wend_status status, const char *reason, double time_s);

/* An empty file for the host's functions that write to a path. The caller removes it. */
wend_status make_temporary_file(wend_arena *arena, const char **path, wend_error *error);

#endif

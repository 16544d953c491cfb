/* Where to put a simulated robot when nobody has said. */
#ifndef WEB_ROOMY_H
#define WEB_ROOMY_H

#include "host/stack.h"

/* Far from obstacles, near the middle and on a low storey. Map frame. */
wend_pose roomy_place(const wend_world *world);

/* The same on a map that the stack has not taken yet. */
wend_status roomy_place_on(const wend_stack *stack, const char *source, wend_pose *place,
                           wend_error *error);

#endif

/* Dumps a plan, if the stack asks for that, as one file with all that it takes to make it again.
 * [the planning thread; blocks and allocates] */
#ifndef HOST_RECORD_DUMP_H
#define HOST_RECORD_DUMP_H

#include "host/stack.h"

#include <limits.h>

struct dump {
    wend_stack *stack;
    const struct plan *plan;

    /* As they were asked for, since planning may move them. No goals if no dump is wanted. */
    wend_pose start;
    wend_goal *goals;

    double began, took;
    char path[PATH_MAX]; /* empty until it has one */
};

/* Before the plan is made. One at rest that is always dumped is written now too, as "crashed", in
 * case its planner never returns. */
struct dump dump_begin(wend_stack *stack, const struct plan *plan);

/* After it, with its outcome. At rest that is the optimizers', and in a drive the planner's. A dump
 * that cannot be written is a warning, and leaves the plan as it is. */
void dump_finish(struct dump dump, wend_status status, const wend_error *error);

#endif

/* Makes a dumped plan again. */
#ifndef REPLAY_PLAN_H
#define REPLAY_PLAN_H

#include "replay/stack.h"

/* Starts out zero. */
struct plan_replay {
    struct plan_record recorded;
    wend_stack *stack; /* its `plan` is the new one */
    struct snapshot *snapshot;

    wend_status status;
    wend_error reason;
    double time_s;
    bool is_exact; /* the same status, and every number of the path the same to the last bit */
};

/* A plan that fails is a replay that works. Whatever it answers, plan_replay_free undoes it. */
wend_status replay_plan(struct plan_replay *replay, struct recording *recording,
                        const struct changes *changes, wend_error *error);
void plan_replay_free(struct plan_replay *replay);

#endif

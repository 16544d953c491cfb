/* An optimizer reshapes or retimes a trajectory. A stack runs its optimizers in a chain. */
#ifndef WEND_OPTIMIZER_H
#define WEND_OPTIMIZER_H

#include <wend/plugin.h>
#include <wend/trajectory.h>

/* Capabilities. */
enum {
    /* It answers changes in the world, so the chain is run again and again during a drive. */
    WEND_OPTIMIZES_CONTINUOUSLY = 1 << 0
};

typedef struct wend_optimize_request {
    uint32_t size;
    const wend_world *world;

    /* Starts where the robot is. During a drive, new obstacles may lie across it. */
    const wend_trajectory *input;
    wend_twist start_velocity;

    /* Only the poses between these two states may change. Speeds and times may change anywhere. */
    uint32_t window_first, window_last;

    wend_goal goal;
    const wend_goal *via; /* those still ahead, which the output must pass too */
    uint32_t via_count;
    uint64_t seed;
    double deadline; /* on the host's `now`; `should_stop` watches it */
} wend_optimize_request;

typedef struct wend_optimizer {
    uint32_t size;

    /* Writes the whole trajectory to `output`, which is empty on entry. At the deadline it answers
     * with the best it has. If it fails or its output is invalid, the host keeps the input.
     * [optimizing thread; may allocate; polls `should_stop`] */
    wend_status (*optimize)(void *self, const wend_optimize_request *request,
                            wend_trajectory *output, wend_error *error);
} wend_optimizer;

#endif

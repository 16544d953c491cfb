/* Goals, and the trajectories that lead to them. */
#ifndef WEND_TRAJECTORY_H
#define WEND_TRAJECTORY_H

#include <wend/base.h>

enum {
    WEND_GOAL_ANY_HEADING = 1 << 0, /* `pose.yaw` does not count */
    WEND_GOAL_HAS_Z = 1 << 1,       /* `pose.z` picks the level */
    WEND_GOAL_SKIPPABLE = 1 << 2    /* a waypoint that may be left out if it cannot be reached */
};

typedef struct wend_goal {
    wend_pose pose;
    double position_tolerance, heading_tolerance;
    double speed; /* on arrival */
    uint64_t flags;
} wend_goal;

/* The most that neighbouring states of a trajectory may differ. In between, the robot is taken to
 * move and turn evenly. There is a state at every cusp, and turns on the spot have states too. */
#define WEND_MAX_STEP_M 0.1
#define WEND_MAX_STEP_RAD 0.2

typedef struct wend_state {
    wend_pose pose;
    wend_twist velocity; /* `speed` is negative in reverse */
    double curvature;    /* yaw per signed metre, on the step that ends here; 0 on the spot */
    double time;         /* since the first state */
} wend_state;

enum { WEND_TRAJECTORY_TIMED = 1 << 0 /* velocities and times are filled in */ };

/* A buffer that belongs to whoever set `reserve`. Others write `states`, `count` and `flags`. */
typedef struct wend_trajectory wend_trajectory;
struct wend_trajectory {
    uint32_t size;
    uint32_t flags;
    uint32_t count, capacity;
    wend_state *states;

    /* Makes room for `capacity` states, which may move them. False if memory ran out.
     * [the thread that was handed the buffer; may allocate] */
    wend_bool (*reserve)(wend_trajectory *trajectory, uint32_t capacity);
};

/* False if memory ran out. [as `reserve`] */
static inline wend_bool wend_trajectory_push(wend_trajectory *trajectory, wend_state state)
{
    if (trajectory->count == trajectory->capacity &&
        !trajectory->reserve(trajectory, trajectory->count + 1))
        return 0;
    trajectory->states[trajectory->count++] = state;
    return 1;
}

#endif

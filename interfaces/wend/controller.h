/* A controller turns a trajectory into one velocity command a cycle. */
#ifndef WEND_CONTROLLER_H
#define WEND_CONTROLLER_H

#include <wend/plugin.h>
#include <wend/trajectory.h>

/* Capabilities. */
enum {
    /* It steers round obstacles, so the host leaves it more room to stray from the trajectory. */
    WEND_CONTROLS_AROUND_OBSTACLES = 1 << 0
};

enum {
    WEND_CONTROL_STOP_GENTLY = 1 << 0, /* stay on the trajectory and come to rest */
    WEND_CONTROL_AT_POSITION = 1 << 1 /* the goal's position is latched; only its heading is left */
};

typedef struct wend_control_request {
    uint32_t size;
    uint32_t flags;
    const wend_world *world;
    double now;              /* on the driver's clock */
    double period;           /* until the next cycle */
    wend_pose pose;          /* as expected for the moment when the command takes effect */
    wend_twist velocity;     /* as measured */
    wend_twist last_command; /* as the guard let it through; after a stop, the braking */

    /* What is left of the trajectory: at least one state, the first just behind the robot. */
    const wend_state *states;
    uint32_t count;
    uint32_t trajectory_flags;

    /* The state at which the robot next has to rest: a cusp, either end of a turn on the spot, or
     * the last. The host moves on from it once the robot has arrived. */
    uint32_t next_stop;

    wend_goal goal;
    double speed_limit; /* here and now; never above the robot's own */
} wend_control_request;

typedef struct wend_controller {
    uint32_t size;

    /* On failure the host stops the robot. [control thread; must not block or allocate] */
    wend_status (*control)(void *self, const wend_control_request *request, wend_twist *command,
                           wend_error *error);

    /* Optional. Forgets integrals and warm starts before a new goal, or after a halt.
     * [control thread; must not block or allocate] */
    void (*reset)(void *self, uint64_t seed);
} wend_controller;

#endif

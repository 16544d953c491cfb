/* libwend: the whole stack inside your own program.
 *
 * Poses are in the map frame. Structs that start with `size` are to be zeroed, and given their
 * sizeof. A stack is used from one thread at a time, and any number of stacks may run at once. */
#ifndef WEND_WEND_H
#define WEND_WEND_H

#include <wend/host.h>
#include <wend/trajectory.h>

#ifdef __cplusplus
extern "C" {
#endif

WEND_VISIBLE const char *wend_version(void);

/* A status as it is written in results: "ok", "no_path" and so on. */
WEND_VISIBLE const char *wend_status_text(wend_status status);

typedef struct wend_stack wend_stack;

typedef struct wend_stack_options {
    uint32_t size;
    const char *stack;           /* a YAML file, or the name of a shipped stack */
    const char *const *settings; /* "KEY=VALUE" each, applied in order */
    uint32_t setting_count;

    /* Optional. Gets warnings and plugins' messages, from any thread. */
    void (*log)(void *context, int32_t level, const char *text);
    void *log_context;
} wend_stack_options;

/* Reads and checks the configuration, and loads its plugins. It touches no hardware. */
WEND_VISIBLE wend_status wend_stack_open(const wend_stack_options *options, wend_stack **stack,
                                         wend_error *error);

/* Closes its navigator too, if one is open. NULL is fine. */
WEND_VISIBLE void wend_stack_close(wend_stack *stack);

/* Reads a map, by its name in the stack's `maps`, its file or a shipped name, and builds the world
 * from it. If that fails, the earlier map stays. Not while a navigator is open. */
WEND_VISIBLE wend_status wend_stack_load_map(wend_stack *stack, const char *map, wend_error *error);

/* A goal with the stack's tolerances. */
WEND_VISIBLE wend_goal wend_stack_goal(const wend_stack *stack, wend_pose pose, uint64_t flags);

typedef struct wend_query {
    uint32_t size;
    wend_pose start;
    wend_goal goal;
    const wend_goal *via;
    uint32_t via_count;
    uint64_t seed;
} wend_query;

/* It belongs to the stack, and holds until the stack plans again. */
typedef struct wend_route {
    uint32_t size;
    uint32_t count;
    const wend_state *states;
    double length;
    double time_s;      /* wall time of planning, optimizing and checking */
    double goal_offset; /* how far a blocked goal was moved, if the stack asks for that */
} wend_route;

/* Plans, optimizes and validates a path. Not while a navigator is open. */
WEND_VISIBLE wend_status wend_stack_plan(wend_stack *stack, const wend_query *query,
                                         const wend_route **route, wend_error *error);

/* A navigator drives the stack's vehicle. In real time it runs on threads of its own, and the
 * functions below may be called from any thread. */
typedef struct wend_navigator wend_navigator;

enum {
    WEND_NAVIGATOR_LOCKSTEP =
        1 << 0, /* time passes only in wend_navigator_step; needs a simulator */
    WEND_NAVIGATOR_HAS_START = 1 << 1
};

typedef struct wend_navigator_options {
    uint32_t size;
    uint32_t flags;

    /* Where the robot stands. A simulator needs it, and so does a vehicle with odometry alone. */
    wend_pose start;
    const char *true_world; /* the map that a simulator holds; NULL for the stack's own */
    uint64_t seed;
} wend_navigator_options;

/* Opens the driver and leaves the robot at rest. A stack has one navigator at a time. */
WEND_VISIBLE wend_status wend_navigator_open(wend_stack *stack,
                                             const wend_navigator_options *options,
                                             wend_navigator **navigator, wend_error *error);

/* Stops the robot and lets go of it. NULL is fine. A plan that hangs is left running after 5 s;
 * until it ends, the stack can only be closed. */
WEND_VISIBLE void wend_navigator_close(wend_navigator *navigator);

/* Sends the robot through `goals` in order, in place of whatever it was doing. */
WEND_VISIBLE wend_status wend_navigator_send(wend_navigator *navigator, const wend_goal *goals,
                                             uint32_t count, wend_error *error);

/* Once this has returned, every command is zero until the next goal. */
WEND_VISIBLE void wend_navigator_cancel(wend_navigator *navigator);

/* Brings the robot gently to rest on its path and keeps its goals, or lets it carry on. */
WEND_VISIBLE void wend_navigator_pause(wend_navigator *navigator, wend_bool paused);

/* Engaging it ends the mission, and never waits for the control cycle. Releasing it also resumes a
 * driver that was restarted after a crash. */
WEND_VISIBLE void wend_navigator_emergency_stop(wend_navigator *navigator, wend_bool engaged);

/* Ends the mission and changes to another map, named as for wend_stack_load_map. `pose` is where
 * the robot stands on it, or NULL if its coordinates are the same. A simulator that holds the
 * stack's own map changes with it. If the map cannot be read, nothing changes. */
WEND_VISIBLE wend_status wend_navigator_switch_map(wend_navigator *navigator, const char *map,
                                                   const wend_pose *pose, wend_error *error);

/* Ends the mission, forgets what was sensed, and takes the robot to stand at `pose`. A simulator is
 * put there. */
WEND_VISIBLE wend_status wend_navigator_place(wend_navigator *navigator, const wend_pose *pose,
                                              wend_error *error);

/* Swaps or retunes the planner, the optimizers and the controller while the robot drives. The
 * settings are "KEY=VALUE", as for wend_stack_open. If any fails, nothing changes. The stack keeps
 * the result after the navigator has closed. */
WEND_VISIBLE wend_status wend_navigator_configure(wend_navigator *navigator,
                                                  const char *const *settings, uint32_t count,
                                                  wend_error *error);

/* Has every layer forget what it has sensed. */
WEND_VISIBLE void wend_navigator_clear_sensed(wend_navigator *navigator);

/* Has every layer keep what it senses now from fading, until it is cleared or seen to be gone. */
WEND_VISIBLE void wend_navigator_commit_sensed(wend_navigator *navigator);

/* Saves the world as it is now as a ROS map: FILE.yaml and FILE.pgm. Control goes on meanwhile. */
WEND_VISIBLE wend_status wend_navigator_save_map(wend_navigator *navigator, const char *path,
                                                 wend_error *error);

/* Lets one control period pass, in lockstep. */
WEND_VISIBLE void wend_navigator_step(wend_navigator *navigator);

enum {
    WEND_IDLE = 0,
    WEND_PLANNING = 1,
    WEND_DRIVING = 2,
    WEND_RECOVERING = 3,
    WEND_PAUSED = 4,
    WEND_ARRIVED = 5,
    WEND_FAILED = 6 /* or cancelled: see the status */
};

typedef struct wend_feedback {
    uint32_t size;
    int32_t phase;
    wend_status status; /* why it failed, or why it is standing still */
    uint32_t goals_done;
    double time; /* on the driver's clock */
    wend_pose pose;
    wend_twist velocity, command;
    double distance_left, time_left;
    uint32_t plans, recoveries, goals_skipped, frames_dropped;
    wend_error reason; /* the status in words */

    /* Whether the robot could drive now, mission or no: else WEND_STALE_DATA, WEND_LOST,
     * WEND_DEVICE_FAULT, or WEND_CANCELLED while the emergency stop is engaged. */
    wend_status vehicle_status;
    wend_error vehicle_reason;
} wend_feedback;

WEND_VISIBLE void wend_navigator_feedback(wend_navigator *navigator, wend_feedback *feedback);

#ifdef __cplusplus
}
#endif

#endif

/* The navigator: one control cycle, the same in real time and in lockstep.
 *
 * cycle.c senses and commands, route.c keeps a route under the robot, mission.c says what happens
 * on arriving and on stalling, and clock.c makes the cycle run. */
#ifndef HOST_DRIVE_NAVIGATOR_H
#define HOST_DRIVE_NAVIGATOR_H

#include "host/drive/consoles.h"
#include "host/drive/guard.h"
#include "host/drive/progress.h"
#include "host/drive/router.h"
#include "host/drive/stall.h"
#include "host/drive/vehicle.h"

struct mission {
    wend_goal *goals; /* local frame */
    size_t capacity;
    uint32_t count, done;
    uint32_t skipped; /* those are no longer among the goals */
    uint32_t trouble; /* a goal that is not planned for until it is the next; `count` for none */

    uint32_t stalls, replans; /* since the robot last got nearer */
    double best_length;       /* the least that has been left to the current goals */
    double outage;            /* seconds without data fit to drive on */
    struct stall_watch watch;
};

struct route {
    struct plan plan; /* its goals are the mission's from `first_goal` on; it has no world */
    uint32_t first_goal;
    struct progress progress;

    uint64_t checked_revision, planned_revision;
    uint32_t blocked_at; /* the first state that cannot be reached; the count if all can */
    uint32_t blocked_cycles;
    uint32_t refused_cycles; /* in which the guard has held the robot at rest */
    bool has_moved;          /* since it was last planned from rest */
    bool detour_failed;
    bool is_superseded;              /* by a change of planner or optimizers */
    bool is_at_position, is_at_goal; /* both latch */
    double planned_at, optimized_at;
};

struct wend_navigator {
    wend_stack *stack;
    struct vehicle vehicle;
    struct guard guard;
    struct router router;
    struct consoles consoles;
    struct instance *controller;
    struct instance **recoveries;
    uint32_t recovery_count;

    int32_t phase; /* never WEND_PAUSED, which can befall any of the others */
    bool is_paused;
    bool is_broken; /* by a change of map that failed halfway, until one succeeds */
    wend_status status;
    wend_error reason;
    wend_status vehicle_status; /* whether the last cycle could have driven, mission or no */
    wend_error vehicle_reason;
    struct mission mission;
    struct route route;

    struct instance *recovery; /* the one at work */
    double recovery_time;
    uint32_t recoveries_run;

    /* What befell the last cycle that came to ask, which a replay must know. */
    bool was_stopped_hard, was_late, was_refused;

    /* Everything above is the lock's. */
    pthread_mutex_t lock;
    pthread_mutex_t retuning; /* taken before the lock, for the whole of one change */
    atomic_bool is_stopped_hard, must_quit;
    bool in_lockstep, has_thread;
    pthread_t thread;
};

static inline const wend_world *navigator_world(const wend_navigator *navigator)
{
    return world_builder_newest(&navigator->stack->builder);
}

/* Takes the lock. The caller releases the world, which is NULL if there is none. */
static inline const wend_world *navigator_hold_world(wend_navigator *navigator)
{
    pthread_mutex_lock(&navigator->lock);
    const wend_world *world = navigator->is_broken ? NULL : world_hold(navigator_world(navigator));
    pthread_mutex_unlock(&navigator->lock);
    return world;
}

static inline void navigator_reset_controller(const wend_navigator *navigator)
{
    const struct instance *controller = navigator->controller;
    if (controller->plugin.controller.reset)
        controller->plugin.controller.reset(controller->self, navigator->vehicle.seed);
}

static inline bool navigator_is_busy(const wend_navigator *navigator)
{
    return navigator->phase == WEND_PLANNING || navigator->phase == WEND_DRIVING ||
           navigator->phase == WEND_RECOVERING;
}

/* cycle.c */

/* Logs a sentence with the time and the robot's place. */
WEND_PRINTF(2, 3) void navigator_tell(const wend_navigator *navigator, const char *format, ...);
void navigator_cycle(wend_navigator *navigator);

/* route.c */

/* Takes in finished orders, follows the robot, and orders whatever route is needed next. */
void route_update(wend_navigator *navigator);

/* Leaves the robot without a route, so that it stops and a new one is planned. */
void route_drop(wend_navigator *navigator);

double route_time_left(const wend_navigator *navigator);

/* mission.c */
wend_status mission_start(wend_navigator *navigator, const wend_goal *goals, uint32_t count,
                          wend_error *error);

/* Stops the robot. `reason` may be NULL for WEND_OK. */
void mission_end(wend_navigator *navigator, wend_status status, const wend_error *reason);

/* Counts the goals that the robot has passed. True while it should brake for the route's last. */
bool mission_note_arrival(wend_navigator *navigator);

/* Stops and plans afresh. Once that has been tried too often, it counts as a stall. */
void mission_replan(wend_navigator *navigator, const wend_error *reason);

/* Tries the next recovery and then a new route, or gives up. */
void mission_stall(wend_navigator *navigator, wend_status cause, const wend_error *reason);

/* After a failed plan: skips the goal at fault if that is allowed, or puts off planning for it
 * until it is the next. Once it is, the mission stalls or fails. */
void mission_no_route(wend_navigator *navigator, const struct order *order);

/* What is left: along the route as far as it goes, and in straight lines beyond. */
void mission_estimate(const wend_navigator *navigator, double *distance, double *time);

/* clock.c */
wend_status navigator_open(wend_stack *stack, const wend_navigator_options *options,
                           wend_navigator **navigator, wend_error *error);
void navigator_close(wend_navigator *navigator);

/* relocate.c: both need the lock, and take a pose in the map frame. */
wend_status navigator_place(wend_navigator *navigator, wend_pose pose, wend_error *error);

/* Takes the map over. */
wend_status navigator_switch_map(wend_navigator *navigator, struct map *map, const wend_pose *pose,
                                 wend_error *error);

#endif

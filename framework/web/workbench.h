/* A stack that drives in real time, with all that the API keeps beside it.
 *
 * Each request has a thread of its own. What changes the stack, or reads what such a change would
 * free, holds `turn`. The navigator's lock comes after that, and is only ever held for a copy. */
#ifndef WEB_WORKBENCH_H
#define WEB_WORKBENCH_H

#include "replay/zones.h"
#include "web/board.h"
#include "web/journal.h"
#include "web/lookout.h"

struct workbench_options {
    const char *stack_name;
    const char *const *maps; /* as for stack_load_map; the first is the one to start on */
    uint32_t map_count;
    const wend_goal *start; /* may be NULL */
    const char *true_world; /* may be NULL */
    uint64_t seed;
};

/* The only maps that a request can ask for. */
struct known_map {
    const char *name, *source;
    json_t *zones; /* that were drawn on it */
};

struct workbench {
    struct workbench_options options;
    wend_stack *stack;
    wend_navigator *navigator;
    bool is_simulated;
    struct catalog catalog;
    wend_arena arena;
    struct known_map *maps;
    uint32_t map_count;

    pthread_mutex_t turn;
    struct known_map *map;
    uint32_t maps_loaded;
    struct zones zones;

    /* Long work goes one at a time, so that it leaves the other processors to the robot. */
    pthread_mutex_t labour;
    atomic_bool is_labour_cancelled;
    atomic_uint waiting; /* requests that hold or want either mutex */

    pthread_mutex_t button; /* keeps `is_stopped_hard` and the driver in step */
    atomic_bool is_stopped_hard, is_changing_map, is_closing;
    atomic_uint missions;

    struct journal journal;
    struct lookout lookout;
    struct board board;
};

/* Takes over a stack that has no map yet, whether or not it succeeds. What the options point to
 * must outlive the workbench. */
wend_status workbench_open(wend_stack *stack, const struct workbench_options *options,
                           struct workbench **workbench, wend_error *error);

/* Waits for neither the turn nor the control cycle. [any thread] */
void workbench_emergency_stop(struct workbench *workbench, bool engaged);

/* Stops the robot for good, and ends the streams and whatever long work is under way. */
void workbench_halt(struct workbench *workbench);

/* No request may be under way. NULL is fine. */
void workbench_close(struct workbench *workbench);

/* Puts a list of zones in place of the last. Needs the turn. */
wend_status workbench_draw(struct workbench *workbench, const json_t *zones, wend_error *error);

/* `start` may be NULL. Needs the turn. */
wend_status workbench_change_map(struct workbench *workbench, struct known_map *map,
                                 const wend_pose *start, wend_error *error);

/* Where the robot is, what it is doing and why. NULL without memory. [any thread] */
json_t *workbench_state(struct workbench *workbench);

#endif

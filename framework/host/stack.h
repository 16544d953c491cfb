/* A stack: a checked configuration, its plugins, and the world that it plans in. */
#ifndef HOST_STACK_H
#define HOST_STACK_H

#include "host/config/tree.h"
#include "host/plan/plan.h"
#include "host/world/builder.h"
#include "host/world/map.h"

#include <wend/wend.h>

enum { MAX_DRIVERS = 8 };

/* The memory of a config changed while driving. It lasts while any kind is made from it. */
struct revision {
    wend_arena arena;
    uint32_t users;
};

struct components {
    struct component *items;
    uint32_t count;            /* 0 or 1 for a planner, controller or localizer */
    struct revision *revision; /* NULL if they come from the config as it was opened */
};

/* What a stack records, besides what its settings say. */
struct records {
    const char *plan_path, *drive_path; /* NULL for a new name in the folder */
    int32_t dumps;
    bool has_driven;          /* so the world may hold more than its map */
    atomic_bool has_lost_one; /* a file was not written in full */
    bool is_playback;         /* the driver is a recording, which keeps its own time */
};

struct wend_stack {
    struct config config;
    struct stack_settings settings;
    struct services services;
    wend_robot robot;
    struct components components[LAST_KIND + 1]; /* by kind */

    struct map *map;
    struct world_builder builder;
    struct planning planning;
    double prepare_s; /* spent on this map by the layers and the planner */

    struct plan plan; /* the last that stack_plan made */
    wend_trajectory route_states;
    wend_route route;

    struct wend_navigator *navigator;
    struct wend_navigator *straggler; /* one that was closed in the midst of a plan that hung */
    struct log_gate log_gate;
    struct records records;
};

/* Takes the config over, whether or not it succeeds. */
wend_status stack_open(struct config *config, struct logger logger, wend_stack **stack,
                       wend_error *error);
void stack_close(wend_stack *stack);

/* The same with its plugins found and its keys checked, but no instance made. */
wend_status stack_outline(struct config *config, struct logger logger, wend_stack **stack,
                          wend_error *error);

/* The key that holds a kind of plugin: "planner", "layers". NULL for readers. */
const char *stack_key_of(int32_t kind);

/* Makes an instance of each. Even on failure, instances_destroy undoes it. */
wend_status stack_instantiate(const wend_stack *stack, const struct components *list,
                              struct instance ***instances, uint32_t *count, wend_error *error);

/* Reads a map by its name in the stack, or as map_read does. `resolution` is for a map without
 * cells; 0 takes the stack's. It changes nothing, so any thread may call it. */
wend_status stack_read_map(const wend_stack *stack, const char *name, double resolution,
                           struct map **map, wend_error *error);

/* Takes the map over and builds the world from it. If that fails, the earlier map stays. */
wend_status stack_take_map(wend_stack *stack, struct map *map, wend_error *error);

/* Both of those, and then the planner's `prepare`. */
wend_status stack_load_map(wend_stack *stack, const char *name, double resolution,
                           wend_error *error);

/* Drops what was sensed, and what the planner kept from earlier queries. */
wend_status stack_forget(wend_stack *stack, wend_error *error);

/* Refuses a stack without a component of a kind. The message starts with `preface`. */
wend_status stack_require(const wend_stack *stack, int32_t kind, const char *preface,
                          wend_error *error);

/* Refuses a stack that has no map or planner, or is busy driving. */
wend_status stack_check_ready(const wend_stack *stack, wend_error *error);

/* Whether it has drivers, and no hardware is behind any. */
bool stack_is_simulated(const wend_stack *stack);

/* Checks a goal that a user gave, and moves it to the local frame. */
wend_status stack_localize_goal(const wend_stack *stack, wend_goal *goal, wend_error *error);

/* Checks a place as that does, and refuses one without a z where storeys lie above one another. */
wend_status stack_check_storey(const wend_stack *stack, const char *name, wend_goal place,
                               wend_error *error);

/* Plans from scratch. Fills in `route`, even on failure, and leaves the details in `plan`. */
wend_status stack_plan(wend_stack *stack, const wend_query *query, wend_error *error);

#endif

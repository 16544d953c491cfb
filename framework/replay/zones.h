/* What users draw on a map in the workbench: obstacles, keep-out zones and speed zones. A drive's
 * recording holds each change, and its replay makes the change again by this same code.
 *
 * They reach the world through two more layers, made by the ordinary plugins, so a stack file that
 * is saved with them behaves as the workbench did. Obstacles enter a simulator's true world too. */
#ifndef REPLAY_ZONES_H
#define REPLAY_ZONES_H

#include "bench/json.h"
#include "host/stack.h"

enum { ZONE_LAYERS = 2 };

enum { ZONE_OBSTACLE, ZONE_KEEPOUT, ZONE_SPEED };

struct zone {
    int32_t kind;
    wend_polygon outline; /* map frame */
    double max_speed;
};

/* Starts out zero. */
struct zones {
    wend_stack *stack;
    const char *refusal; /* why nothing can be drawn, or NULL */

    struct drawing {
        wend_arena arena;
        wend_list zones;                      /* of struct zone */
        struct instance *layers[ZONE_LAYERS]; /* the stack's, once they are in it */
        wend_map true_map;
        struct world_builder true_world;
    } * drawing;
};

/* Adds the layers to a stack that has no map yet. */
wend_status zones_open(struct zones *zones, wend_stack *stack, wend_error *error);

/* Once the stack is closed. */
void zones_close(struct zones *zones);

/* Puts a list of zones in place of the last, while the robot drives. If it fails, that
 * one stays. */
wend_status zones_apply(struct zones *zones, const wend_node *list, wend_error *error);

/* What is drawn, with the keys that zones_apply takes. NULL without memory. */
json_t *zones_list(const struct zones *zones);

/* Tells the simulator of the obstacles again, after it has been placed. */
void zones_remind_simulator(const struct zones *zones);

/* Adds the layers that hold any zones to a stack's configuration. */
wend_status zones_add_to(const struct zones *zones, struct config *config, wend_error *error);

#endif

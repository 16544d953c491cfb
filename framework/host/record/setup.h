/* What dumps of plans and recordings of drives share: their names, and the stack that made them. */
#ifndef HOST_RECORD_SETUP_H
#define HOST_RECORD_SETUP_H

#include "host/record/layouts.h"
#include "host/stack.h"

#include <limits.h>

/* A new file's path in the stack's folder for records, which is made if it is missing. */
void name_recording(const wend_stack *stack, const char *kind, char path[static PATH_MAX]);

/* The versions, the config and the files that it names. */
void put_config(struct codec *codec, const wend_stack *stack);

/* The file's head, and then the same. */
void put_setup(struct codec *codec, const wend_stack *stack);

void put_map(struct codec *codec, uint32_t role, const char *name, const struct map *map);

/* The maps that these have read. An instance may be NULL. */
void put_maps_of(struct codec *codec, struct instance *const *instances, uint32_t count);

/* Where the last call of the planner, or of each optimizer, was told to stop, if it was. */
void put_planner_stop(struct codec *codec, const struct planning *planning);
void put_optimizer_stops(struct codec *codec, const struct planning *planning);

#endif

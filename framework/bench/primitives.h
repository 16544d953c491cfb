/* A planner's motion primitives, fetched and checked, for whatever shows them. */
#ifndef BENCH_PRIMITIVES_H
#define BENCH_PRIMITIVES_H

#include "host/plugin/instance.h"

#include <wend/ext/primitives.h>

/* Beyond this, a planner's answer is taken to be at fault. */
enum { MOST_HEADINGS = 1024 };

enum { PRIMITIVE_KINDS = WEND_PRIMITIVE_PIVOT + 1 };

/* Starts out zero, but for the arena that it is to live in. */
struct primitive_set {
    wend_arena *arena;
    uint32_t heading_count;
    double spacing;
    wend_primitive *items;
    size_t count;
};

/* Refuses a planner that has none. `resolution` is the map's. */
wend_status primitives_collect(struct primitive_set *set, struct instance *planner,
                               double resolution, wend_error *error);

#endif

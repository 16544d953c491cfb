/* The memory behind a world, shared between threads by counting its holders. */
#ifndef HOST_WORLD_SNAPSHOT_H
#define HOST_WORLD_SNAPSHOT_H

#include "host/world/tiles.h"

#include <stdatomic.h>
#include <stdbool.h>
#include <wend/world.h>

struct snapshot {
    wend_world world; /* first, so that the world leads back to the snapshot */
    atomic_uint holders;
    struct tiles stale; /* where it has fallen behind the newest snapshot */

    uint8_t *cost;
    uint64_t *solid;
    float *distance, *speed_limit;

    wend_shape *shapes;
    wend_point *corners;
    wend_mover *movers;
    size_t shape_capacity, corner_count, corner_capacity, mover_capacity;

    wend_surface surface;
    char *patches;
    uint32_t *first_patch;
    size_t patch_capacity, first_patch_capacity;
};

/* With one holder, and stale all over. NULL without memory. */
struct snapshot *snapshot_new(const wend_grid *grid, bool limits_speed);

/* Brings the stale part up to date. */
void snapshot_catch_up(struct snapshot *snapshot, const struct snapshot *newest);

/* These return false without memory. */
bool snapshot_add_shapes(struct snapshot *snapshot, const wend_shape *shapes, uint32_t count);
bool snapshot_add_movers(struct snapshot *snapshot, const wend_mover *movers, uint32_t count);
bool snapshot_set_surface(struct snapshot *snapshot, const wend_surface *surface);

/* Keeps a world alive and unchanged until it is released. NULL is fine for release. [any thread] */
const wend_world *world_hold(const wend_world *world);
void world_release(const wend_world *world);

#endif

/* A scout runs ahead of the collision test, on a coarse copy of the distance field.
 *
 * A long line across a large map costs a cache miss for each look-up in the field itself. The copy
 * is small enough to stay in the cache, and leaves only stretches near obstacles to test. */
#ifndef WEND_KIT_SCOUT_H
#define WEND_KIT_SCOUT_H

#include <wend/kit/collision.h>

/* Starts out zero. */
typedef struct wend_scout {
    uint8_t *blocks; /* the distance at the middle cell of each, in units and rounded down */
    size_t capacity;
    int32_t width, height;
    int32_t scale; /* world cells to the side of a block */
    double unit;
} wend_scout;

/* Brings the copy up to date with what `changed`, as given to a planner's `prepare`. False without
 * memory. */
bool wend_scout_update(wend_scout *scout, const wend_world *world, const wend_body *body,
                       wend_rect changed);

/* Answers as wend_curve_is_free does. `scout` may be NULL. */
bool wend_scout_finds_free(const wend_scout *scout, const wend_collider *collider, wend_frame from,
                           const wend_curve *curve);

void wend_scout_free(wend_scout *scout);

#endif

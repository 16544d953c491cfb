/* A copy of a surface in which some cells are closed on every storey. */
#ifndef KEEPOUT_CLOSURE_H
#define KEEPOUT_CLOSURE_H

#include <stdbool.h>
#include <wend/world.h>

/* Starts out zero. */
struct closure {
    wend_surface surface;
    wend_patch *patches;
    uint32_t *queue; /* of patches that have come nearer to an edge */
    size_t patch_capacity, queue_capacity, queued;
};

/* Follows `open` to its revision. The cells to close are the lethal ones of `cost`, which must not
 * change. The result holds as long as `open` does. NULL without memory. */
const wend_surface *closure_of(struct closure *closure, const wend_surface *open,
                               const wend_grid *grid, const uint8_t *cost);

void closure_free(struct closure *closure);

#endif

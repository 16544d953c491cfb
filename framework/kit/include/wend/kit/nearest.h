/* An index of poses that answers "which is nearest?" while it grows. */
#ifndef WEND_KIT_NEAREST_H
#define WEND_KIT_NEAREST_H

#include <wend/kit/geometry.h>

/* Starts out zero. */
typedef struct wend_nearest {
    struct wend_nearest_branch *branches;
    struct wend_nearest_leaf *leaves;
    uint32_t *pending; /* branches that a query has yet to visit */
    size_t branch_count, branch_capacity, leaf_count, leaf_capacity, pending_capacity;
    uint64_t compared_count; /* poses that all queries together have measured */
} wend_nearest;

static inline void wend_nearest_clear(wend_nearest *index)
{
    index->branch_count = index->leaf_count = 0;
}

/* False without memory, and then the index is as it was. */
bool wend_nearest_add(wend_nearest *index, wend_frame frame, uint32_t item);

/* The item nearest to `frame` in an index that is not empty. Squared distance is that between the
 * positions plus that between the tips of the headings, drawn `heading_weight` metres long. */
uint32_t wend_nearest_find(wend_nearest *index, wend_frame frame, double heading_weight);

/* In bytes. */
size_t wend_nearest_memory(const wend_nearest *index);
void wend_nearest_free(wend_nearest *index);

#endif

/* The exact Euclidean distance transform behind a world's `distance` plane. */
#ifndef WEND_KIT_DISTANCE_H
#define WEND_KIT_DISTANCE_H

#include <wend/kit/grid.h>

/* Working memory, kept between updates. Starts out zero. */
typedef struct wend_distance_scratch {
    int16_t *columns, *squares;
    struct wend_parabola *envelope;
    size_t column_capacity, square_capacity, envelope_capacity;
    int32_t instructions; /* as in kernel.h; the caller may set it */
} wend_distance_scratch;

/* Rewrites `area` of `distance` from the world's cost, flags and distance limit, in time
 * proportional to the area plus a border as wide as that limit. False without memory. */
bool wend_distance_transform(wend_distance_scratch *scratch, const wend_world *world,
                             wend_rect area, float *distance);

/* The same for several areas, at less cost if they lie close together. Cells between them may be
 * rewritten too. */
bool wend_distance_transform_areas(wend_distance_scratch *scratch, const wend_world *world,
                                   const wend_rect *areas, size_t count, float *distance);

/* How many cells away a change can still alter the distance. */
int32_t wend_distance_reach(const wend_world *world);

void wend_distance_scratch_free(wend_distance_scratch *scratch);

#endif

/* Random places for a sampling planner. */
#ifndef WEND_KIT_SAMPLER_H
#define WEND_KIT_SAMPLER_H

#include <wend/kit/polygon.h>
#include <wend/kit/random.h>

/* Plain data, which borrows the world and the region. */
typedef struct wend_sampler {
    const wend_world *world;
    wend_polygon region; /* in the map frame */
    wend_frame origin;
    wend_box bounds; /* of the part of the region that is on the map */
} wend_sampler;

/* The places that a path of `length` metres from one focus to the other can pass. */
typedef struct wend_ellipse {
    wend_point foci[2];
    double length; /* may be infinite */
} wend_ellipse;

/* Samples will lie inside `region`, or anywhere if it has no corners, and not in solid cells. False
 * if the region's bounding box misses the map. */
bool wend_sampler_init(wend_sampler *sampler, const wend_world *world, wend_polygon region);

/* Draws a place in the local frame, evenly from those that are also inside the ellipse. False if a
 * few dozen draws all missed. */
bool wend_sample(const wend_sampler *sampler, wend_ellipse within, wend_random *random,
                 wend_point *place);

#endif

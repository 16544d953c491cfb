/* Hops over a surface, and the heuristic that they make. A site is a patch in a site's cell. This
 * is to a surface what hops.h and heuristic.h are to a flat world, and is consistent for the same
 * reason. */
#ifndef ARA_STAR_RELIEF_HOPS_H
#define ARA_STAR_RELIEF_HOPS_H

#include "hops.h"

#include <wend/kit/footing.h>
#include <wend/kit/heap.h>

/* Starts out zero. */
struct relief_hops {
    const wend_world *world;
    const struct model *model;
    const struct hops *hops;
    const wend_host *host;
    wend_point focus;

    struct remaining {
        float cost;
        bool is_settled;
    } * remaining; /* for each patch */
    size_t remaining_capacity;
    wend_heap open;
    uint64_t settled_count;
    wend_status status; /* once it is not WEND_OK, the costs mean nothing */
};

/* The centre of a patch, facing along x. */
wend_pose patch_pose(const wend_world *world, uint32_t patch);

/* Whether a disc round a patch's centre may be clear of the level's edge and the padding. */
bool may_hold_disc(const wend_world *world, uint32_t patch, double radius);

/* Where a hop leads from a patch, or WEND_NO_PATCH if it is not open. Adds its toll to `cost`. */
uint32_t hop_from(const struct relief_hops *self, const struct hop *hop, uint32_t patch,
                  float *cost);

/* Forgets all sources. Takes the first five fields as they are set. False without memory. */
bool relief_hops_restart(struct relief_hops *self);

/* A patch from which the goal can be reached for `cost` at best. */
void relief_hops_add_source(struct relief_hops *self, uint32_t patch, float cost);

/* The cost of the cheapest path of hops to the goal. Infinite if there is none. */
float relief_hops_estimate(struct relief_hops *self, uint32_t patch);

void relief_hops_free(struct relief_hops *self);

#endif

/* A leg of a path as a springy band of poses, which settles where its energy is least. */
#ifndef WEND_KIT_BAND_H
#define WEND_KIT_BAND_H

#include <wend/kit/rework.h>

/* Each weight multiplies an integral along the band. That of its squared curvature has weight 1. */
typedef struct wend_band_weights {
    double anchor;    /* the squared distance from the leg as it was */
    double tension;   /* twice the length */
    double repulsion; /* the squared depth of each of the body's discs inside the clearance */
    double soft;      /* ten times the squared rise in soft cost under the base */

    double clearance; /* metres beyond the padding */
    bool pushes;      /* otherwise obstacles only hold off a disc that comes nearer than it was */

    double radius_scale; /* on a car's turning radius, where the leg was not already tighter */
    double least_gain;   /* of energy; for less the leg stays as it is, so reruns come to rest */
    uint32_t iterations; /* at most, in each of a few rounds */
} wend_band_weights;

typedef struct wend_band_node {
    wend_pose pose; /* yaws run on along the band, and are not wrapped */
    bool is_pinned;

    /* The rest is the band's own. */
    wend_pose origin, before_move;
    uint32_t source;      /* the leg's state */
    double rest_length;   /* of the step that ends here */
    double top_curvature; /* likewise */
    double soft_cost;     /* at the origin */
    double repulsion;
    double wanted_distance[WEND_MAX_BODY_DISCS];
} wend_band_node;

/* Starts out zero but for `reworker` and `weights`. */
typedef struct wend_band {
    const wend_reworker *reworker;
    wend_band_weights weights;

    const wend_world *world;
    wend_stretch leg;
    wend_band_node *nodes;
    uint32_t count;
    double laid_energy;
    struct wend_band_row *rows;
    size_t node_capacity, row_capacity;
} wend_band;

/* Lays the band along a leg, which has no stop but its ends and must outlast the band's use. The
 * first and last steps are pinned. Other nodes may then be moved to a better start.
 * False without memory. */
bool wend_band_lay(wend_band *band, const wend_world *world, wend_stretch leg);

/* Lets a band that has just been laid settle, and extends `output`, which ends at the leg's first
 * state, to its last. Every step is either the leg's own, or drivable and clear of the padding.
 * False without memory. */
bool wend_band_settle(wend_band *band, wend_trajectory *output);

void wend_band_free(wend_band *band);

#endif

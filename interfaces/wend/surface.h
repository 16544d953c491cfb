/* Ground with several levels: each cell of the world's grid holds a stack of patches.
 *
 * A level is whatever can be reached through `neighbours`. A robot may stand where every cell that
 * its footprint touches, as a whole square, is reached that way from the patch under its base. */
#ifndef WEND_SURFACE_H
#define WEND_SURFACE_H

#include <wend/base.h>

#define WEND_NO_PATCH UINT32_MAX

enum {
    WEND_PATCH_TRAVERSABLE = 0,
    WEND_PATCH_OBSTACLE = 1, /* too rough, too steep, or the brink of a drop */
    WEND_PATCH_UNKNOWN = 2,  /* too little ground was seen round it */
    WEND_PATCH_FRONTIER = 3  /* traversable, beside ground that has not been seen */
};

/* The top of something solid, with room for the robot above it. */
typedef struct wend_patch {
    float z;              /* of the fitted plane, at the cell's centre */
    float rise_x, rise_y; /* of that plane, in metres a metre */
    float bottom;         /* how far down the solid reaches */
    float headroom;       /* up to the next thing above; infinite under the sky */
    float distance;       /* at most that from the cell's centre to the edge of this level */
    uint32_t kind;        /* WEND_PATCH_... */
    uint32_t cell;        /* y * width + x */

    /* Patches that the robot can step to, and back from: +x first, then counter-clockwise. Only
     * traversable and frontier patches have any. */
    uint32_t neighbours[8];
} wend_patch;

typedef struct wend_surface {
    uint32_t size;
    uint32_t patch_count;
    uint32_t patch_stride; /* bytes from one patch to the next */
    const wend_patch *patches;

    /* Cell c holds patches first_patch[c] up to first_patch[c + 1], lowest first. */
    const uint32_t *first_patch;

    uint64_t revision; /* from 1, and higher after each change, which may renumber the patches */
} wend_surface;

static inline const wend_patch *wend_patch_of(const wend_surface *surface, uint32_t number)
{
    return (const wend_patch *)(const void *)((const char *)surface->patches +
                                              (size_t)number * surface->patch_stride);
}

static inline wend_bool wend_patch_is_drivable(const wend_patch *patch)
{
    return patch->kind == WEND_PATCH_TRAVERSABLE || patch->kind == WEND_PATCH_FRONTIER;
}

#endif

/* Ground with several levels: each cell of the world's grid holds a stack of patches. */
#ifndef WEND_SURFACE_H
#define WEND_SURFACE_H

#include <wend/base.h>

#define WEND_NO_PATCH UINT32_MAX

enum {
    WEND_PATCH_TRAVERSABLE = 0,
    WEND_PATCH_OBSTACLE = 1,
    WEND_PATCH_UNKNOWN = 2,
    WEND_PATCH_FRONTIER = 3 /* traversable, beside ground that has not been seen */
};

typedef struct wend_patch {
    float z;                /* of the fitted plane, at the cell's centre */
    float rise_x, rise_y;   /* of that plane, in metres a metre */
    float headroom;         /* up to the next thing above */
    float distance;         /* to the nearest patch on this level that cannot be driven on */
    uint32_t kind;          /* WEND_PATCH_... */
    uint32_t cell;          /* y * width + x */
    uint32_t neighbours[8]; /* patches the robot can step to: +x first, then counter-clockwise */
} wend_patch;

typedef struct wend_surface {
    uint32_t size;
    uint32_t patch_count;
    uint32_t patch_stride; /* bytes from one patch to the next */
    const wend_patch *patches;

    /* Cell c holds patches first_patch[c] up to first_patch[c + 1], lowest first. */
    const uint32_t *first_patch;
} wend_surface;

#endif

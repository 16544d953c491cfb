/* What a plugin drew for debugging, kept as plain segments in the local frame. */
#ifndef HOST_PLUGIN_SKETCH_H
#define HOST_PLUGIN_SKETCH_H

#include <wend/host.h>

enum { MAX_OVERLAYS = 8 };

struct overlay {
    char name[32];
    wend_point *ends; /* two for each segment; a point is a segment of no length */
    size_t count, capacity;
};

/* Starts out zero. */
struct sketch {
    struct overlay overlays[MAX_OVERLAYS];
    uint32_t count;
};

/* What does not fit, or is not finite, is dropped: a drawing is never worth a failure. */
void sketch_add(struct sketch *sketch, const char *overlay, int32_t style, const wend_point *points,
                uint32_t count);

/* Empties it, and keeps its memory for the next drawing. */
void sketch_clear(struct sketch *sketch);
void sketch_free(struct sketch *sketch);

#endif

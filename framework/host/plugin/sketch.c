#include "host/plugin/sketch.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <wend/kit/memory.h>

enum { MAX_ENDS = 1 << 20 };

static struct overlay *overlay_named(struct sketch *sketch, const char *name)
{
    const size_t longest = sizeof sketch->overlays[0].name - 1;
    for (uint32_t i = 0; i < sketch->count; i++)
        if (strncmp(sketch->overlays[i].name, name, longest) == 0)
            return &sketch->overlays[i];
    if (sketch->count == MAX_OVERLAYS)
        return NULL;
    struct overlay *overlay = &sketch->overlays[sketch->count++];
    snprintf(overlay->name, longest + 1, "%s", name);
    return overlay;
}

void sketch_add(struct sketch *sketch, const char *overlay, int32_t style, const wend_point *points,
                uint32_t count)
{
    struct overlay *to = overlay_named(sketch, overlay);
    uint32_t span = style != WEND_DRAW_POINTS, stride = style == WEND_DRAW_SEGMENTS ? 2 : 1;
    for (uint32_t i = 0; to && i + span < count; i += stride) {
        wend_point a = points[i], b = points[i + span];
        if (to->count == MAX_ENDS || !WEND_RESERVE(to->ends, to->capacity, to->count + 2))
            return;
        if (isfinite(a.x + a.y + b.x + b.y)) {
            to->ends[to->count++] = a;
            to->ends[to->count++] = b;
        }
    }
}

void sketch_clear(struct sketch *sketch)
{
    while (sketch->count > 0)
        sketch->overlays[--sketch->count].count = 0;
}

void sketch_free(struct sketch *sketch)
{
    for (uint32_t i = 0; i < MAX_OVERLAYS; i++)
        free(sketch->overlays[i].ends);
    *sketch = (struct sketch){0};
}

#include "closure.h"

#include <stdlib.h>
#include <string.h>
#include <wend/kit/footing.h>
#include <wend/kit/memory.h>

static bool lower_distance(struct closure *closure, uint32_t patch, float distance)
{
    if (patch == WEND_NO_PATCH || distance >= closure->patches[patch].distance)
        return true;
    if (!WEND_RESERVE(closure->queue, closure->queue_capacity, closure->queued + 1))
        return false;
    closure->patches[patch].distance = distance;
    closure->queue[closure->queued++] = patch;
    return true;
}

/* The patches beside it also lose the diagonal links that would cut its corners. */
static bool close_patch(struct closure *closure, wend_patch *patch, double resolution)
{
    for (uint32_t way = 0; way < 8; way++) {
        if (patch->neighbours[way] == WEND_NO_PATCH)
            continue;
        uint32_t *links = closure->patches[patch->neighbours[way]].neighbours;
        links[(way + 4) % 8] = WEND_NO_PATCH;
        if (way % 2 == 0)
            links[(way + 3) % 8] = links[(way + 5) % 8] = WEND_NO_PATCH;
        if (!lower_distance(closure, patch->neighbours[way], (float)resolution / 2))
            return false;
    }
    memset(patch->neighbours, 0xff, sizeof patch->neighbours);
    patch->kind = WEND_PATCH_OBSTACLE;
    patch->distance = 0;
    return true;
}

static bool spread_distances(struct closure *closure, double resolution)
{
    float side = (float)(resolution / WEND_OCTILE_EXCESS);
    const float steps[] = {side, (float)WEND_SQRT2 * side};
    for (size_t done = 0; done < closure->queued; done++) {
        const wend_patch *patch = &closure->patches[closure->queue[done]];
        for (uint32_t way = 0; way < 8; way++)
            if (!lower_distance(closure, patch->neighbours[way], patch->distance + steps[way % 2]))
                return false;
    }
    return true;
}

static bool copy_and_close(struct closure *closure, const wend_surface *open, double resolution,
                           const uint8_t *cost)
{
    if (!WEND_RESERVE(closure->patches, closure->patch_capacity, (size_t)open->patch_count + 1))
        return false;
    for (uint32_t i = 0; i < open->patch_count; i++)
        closure->patches[i] = *wend_patch_of(open, i);
    closure->queued = 0;
    for (wend_patch *patch = closure->patches; patch < closure->patches + open->patch_count;
         patch++)
        if (cost[patch->cell] == WEND_COST_LETHAL && !close_patch(closure, patch, resolution))
            return false;
    return spread_distances(closure, resolution);
}

const wend_surface *closure_of(struct closure *closure, const wend_surface *open,
                               const wend_grid *grid, const uint8_t *cost)
{
    if (closure->surface.revision != open->revision &&
        !copy_and_close(closure, open, grid->resolution, cost))
        return NULL;
    closure->surface = (wend_surface){sizeof(wend_surface), open->patch_count, sizeof(wend_patch),
                                      closure->patches,     open->first_patch, open->revision};
    return &closure->surface;
}

void closure_free(struct closure *closure)
{
    free(closure->patches);
    free(closure->queue);
    *closure = (struct closure){0};
}

#include "relief_hops.h"

#include <stdlib.h>

enum { PATCHES_BETWEEN_POLLS = 512 };

wend_pose patch_pose(const wend_world *world, uint32_t patch)
{
    const wend_patch *ground = wend_patch_of(world->surface, patch);
    uint32_t width = (uint32_t)world->grid.width;
    wend_point at = wend_cell_centre(&world->grid, (int32_t)(ground->cell % width),
                                     (int32_t)(ground->cell / width));
    return (wend_pose){at.x, at.y, .z = ground->z};
}

/* A patch's distance is a lower bound, which falls shortest towards the corner of a cell. */
bool may_hold_disc(const wend_world *world, uint32_t patch, double radius)
{
    double to_corner = (WEND_SQRT2 - 1) / 2 * world->grid.resolution;
    return patch != WEND_NO_PATCH &&
           WEND_OCTILE_EXCESS * wend_patch_of(world->surface, patch)->distance + to_corner >=
               radius + world->padding;
}

/* From 1 where the body can touch the level's edge, down to 0 at `edge_distance` beyond that. */
static float nearness_to_edge(const struct relief_hops *self, uint32_t patch)
{
    double width = self->model->settings->edge_distance;
    if (width == 0)
        return 0;
    double gap =
        wend_patch_of(self->world->surface, patch)->distance - self->model->body.base_radius;
    return (float)wend_clamp(1 - gap / width, 0, 1);
}

/* Each probe is checked, and then the link to the next is followed; or the other way round. */
static uint32_t walk_probes(const struct relief_hops *self, const struct hop *hop, uint32_t patch,
                            bool is_backward, float *cost)
{
    const wend_surface *surface = self->world->surface;
    for (uint32_t step = 0; step < hop->probe_count && patch != WEND_NO_PATCH; step++) {
        uint32_t index = is_backward ? step : hop->probe_count - 1 - step;
        const struct probe *probe = &hop->probes[index];
        struct probe before = index + 1 < hop->probe_count ? probe[1] : (struct probe){0};
        int32_t x = probe->x - before.x, y = probe->y - before.y;
        uint32_t probed = is_backward ? patch : wend_patch_beside(surface, patch, x, y);
        if (!may_hold_disc(self->world, probed, probe->room))
            return WEND_NO_PATCH;
        *cost += hop->toll * nearness_to_edge(self, probed);
        patch = is_backward ? wend_patch_beside(surface, patch, -x, -y) : probed;
    }
    return patch;
}

uint32_t hop_from(const struct relief_hops *self, const struct hop *hop, uint32_t patch,
                  float *cost)
{
    return walk_probes(self, hop, patch, false, cost);
}

bool relief_hops_restart(struct relief_hops *self)
{
    size_t count = self->world->surface->patch_count;
    if (!WEND_RESERVE(self->remaining, self->remaining_capacity, count + 1))
        return false;
    for (size_t i = 0; i < count; i++)
        self->remaining[i] = (struct remaining){INFINITY, false};
    self->open.count = self->settled_count = 0;
    self->status = WEND_OK;
    return true;
}

void relief_hops_add_source(struct relief_hops *self, uint32_t patch, float cost)
{
    self->remaining[patch].cost = cost;
    double to_focus = wend_distance(wend_position(patch_pose(self->world, patch)), self->focus);
    if (!wend_heap_push(&self->open, cost + (float)(to_focus * self->model->least_per_metre),
                        patch))
        self->status = WEND_OUT_OF_MEMORY;
}

static void settle_patch(struct relief_hops *self, uint32_t patch)
{
    if (self->remaining[patch].is_settled)
        return;
    self->remaining[patch].is_settled = true;
    if (++self->settled_count % PATCHES_BETWEEN_POLLS == 0)
        self->status = self->host->should_stop(self->host);
    for (const struct hop *hop = self->hops->items; hop < self->hops->items + self->hops->count;
         hop++) {
        float cost = self->remaining[patch].cost + hop->cost;
        uint32_t from = walk_probes(self, hop, patch, true, &cost);
        if (from != WEND_NO_PATCH && cost < self->remaining[from].cost)
            relief_hops_add_source(self, from, cost);
    }
}

float relief_hops_estimate(struct relief_hops *self, uint32_t patch)
{
    while (!self->remaining[patch].is_settled && self->open.count > 0 && self->status == WEND_OK)
        settle_patch(self, wend_heap_pop(&self->open));
    return self->remaining[patch].cost;
}

void relief_hops_free(struct relief_hops *self)
{
    free(self->remaining);
    wend_heap_free(&self->open);
}

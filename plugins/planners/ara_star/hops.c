#include "hops.h"

/* No probe or sample needs to be finer than a cell, nor than this share of a site. */
static double finest_step(const struct lattice *lattice)
{
    const double sites = 0.125;
    return wend_max(lattice->resolution, sites * lattice->spacing);
}

/* How near the base comes to a point on its way along a primitive, or a little more. */
static double nearest_approach(const struct primitive *primitive, wend_point point, double step)
{
    double nearest = INFINITY;
    for (uint32_t i = 0; i < primitive->piece_count; i++) {
        const struct piece *piece = &primitive->pieces[i];
        int samples = 1 + (int)(wend_motion_length(piece->motion) / step);
        for (int sample = 1; sample <= samples; sample++) {
            wend_frame at = wend_frame_after(
                piece->from, wend_motion_scaled(piece->motion, (double)sample / samples));
            nearest = wend_min(nearest, wend_distance(point, (wend_point){at.x, at.y}));
        }
    }
    return nearest;
}

static bool add_hop(struct hops *hops, struct lattice *lattice, const struct model *model,
                    int32_t x, int32_t y)
{
    /* Probes stand close enough that the thinnest wall stops one. */
    double gap =
        wend_max(wend_min(model->body.base_radius, lattice->spacing), finest_step(lattice));
    double length = lattice->spacing * wend_norm(x, y);
    uint32_t count = (uint32_t)ceil(length / gap);
    struct probe *probes = wend_arena_array(&lattice->arena, count + 1, sizeof *probes);
    if (!probes || !WEND_RESERVE(hops->items, hops->capacity, hops->count + 1))
        return false;
    for (uint32_t i = 0; i < count; i++) {
        double cells = lattice->cells * (double)(count - i) / count;
        probes[i] =
            (struct probe){(int32_t)lround(x * cells), (int32_t)lround(y * cells), INFINITY};
    }
    float toll = count ? (float)(model_toll(model) * length / count) : 0;
    hops->items[hops->count++] = (struct hop){x, y, INFINITY, toll, count, probes};
    return true;
}

static void stand_for(struct hop *hop, const struct primitive *primitive,
                      const struct lattice *lattice, double base_radius)
{
    hop->cost = fminf(hop->cost, primitive->cost);
    for (struct probe *probe = hop->probes; probe < hop->probes + hop->probe_count; probe++) {
        wend_point centre = {probe->x * lattice->resolution, probe->y * lattice->resolution};
        double room = base_radius - nearest_approach(primitive, centre, finest_step(lattice));
        probe->room = fminf(probe->room, (float)room);
    }
}

bool hops_build(struct hops *hops, struct lattice *lattice, const struct model *model)
{
    hops->count = 0;
    hops->span = 0;
    for (size_t i = 0; i < lattice->count; i++) {
        struct primitive *primitive = &lattice->primitives[i];
        uint32_t hop = 0;
        while (hop < hops->count &&
               (hops->items[hop].x != primitive->x || hops->items[hop].y != primitive->y))
            hop++;
        if (hop == hops->count && !add_hop(hops, lattice, model, primitive->x, primitive->y))
            return false;
        primitive->hop = hop;
        hops->span = fmaxf(hops->span, primitive->length + (float)model->body.base_radius);
        stand_for(&hops->items[hop], primitive, lattice, model->body.base_radius);
    }
    return true;
}

struct sites sites_over(const wend_world *world, const struct lattice *lattice,
                        const struct hops *hops)
{
    int32_t cells = lattice->cells, offset = cells / 2;
    double understated = wend_distance_shortfall(world) - wend_distance_excess(world);
    bool has_tolls = world->flags & WEND_HAS_SOFT_COSTS;
    return (struct sites){
        .world = world,
        .cells = cells,
        .offset = offset,
        .width = (world->grid.width - offset + cells - 1) / cells,
        .height = (world->grid.height - offset + cells - 1) / cells,
        .allowance = (float)(world->padding - understated),
        .clear = has_tolls ? INFINITY
                           : hops->span + (float)(world->padding + wend_distance_shortfall(world)),
        .has_tolls = has_tolls,
    };
}

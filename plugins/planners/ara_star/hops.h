/* The lattice without its headings. A hop stands for all the primitives that lead to the same site.
 *
 * A primitive may be taken only where its hop is open, and pays that hop's toll. So a path of hops
 * never costs more than the primitives it stands for, which makes it a consistent estimate. */
#ifndef ARA_STAR_HOPS_H
#define ARA_STAR_HOPS_H

#include "lattice.h"

#include <wend/kit/grid.h>

struct hop {
    int32_t x, y;
    float cost; /* of the cheapest of its primitives */
    float toll; /* for each probe at the highest soft cost */
    uint32_t probe_count;

    /* Cells along the chord, from the far end. With an obstacle nearer to one than `room`, less the
     * world's padding, every one of the primitives would collide. */
    struct probe {
        int32_t x, y;
        float room;
    } * probes;
};

/* Starts out zero. The probes belong to the lattice. */
struct hops {
    struct hop *items;
    size_t count, capacity;
    float span; /* the farthest from a site that any probe can see an obstacle */
};

/* Also tells each primitive its hop. False without memory. */
bool hops_build(struct hops *hops, struct lattice *lattice, const struct model *model);

/* A lattice laid over a flat world. Site (x, y) is the centre of cell (x, y) * cells + offset. */
struct sites {
    const wend_world *world;
    int32_t cells, offset;
    int32_t width, height;
    float allowance; /* from a probe's room to the world's distance */
    float clear;     /* the distance at a site above which no probe can find anything */
    bool has_tolls;
};

struct sites sites_over(const wend_world *world, const struct lattice *lattice,
                        const struct hops *hops);

static inline bool sites_hold(const struct sites *sites, int32_t x, int32_t y)
{
    return (uint32_t)x < (uint32_t)sites->width && (uint32_t)y < (uint32_t)sites->height;
}

static inline size_t site_index(const struct sites *sites, int32_t x, int32_t y)
{
    return (size_t)y * (size_t)sites->width + (size_t)x;
}

static inline wend_point site_position(const struct sites *sites, int32_t x, int32_t y)
{
    return wend_cell_centre(&sites->world->grid, x * sites->cells + sites->offset,
                            y * sites->cells + sites->offset);
}

static inline float site_distance(const struct sites *sites, int32_t x, int32_t y)
{
    const wend_world *world = sites->world;
    return world->distance[wend_cell_index(&world->grid, x * sites->cells + sites->offset,
                                           y * sites->cells + sites->offset)];
}

/* Whether every hop to or from a site is open and free of tolls, so that none needs probing. */
static inline bool site_is_clear(const struct sites *sites, int32_t x, int32_t y)
{
    return site_distance(sites, x, y) > sites->clear;
}

/* What soft costs add to a hop between two sites, and infinity if it is not open. */
static inline float hop_toll(const struct sites *sites, const struct hop *hop, int32_t x, int32_t y)
{
    const wend_world *world = sites->world;
    x = x * sites->cells + sites->offset;
    y = y * sites->cells + sites->offset;
    double soft = 0;
    for (const struct probe *probe = hop->probes; probe < hop->probes + hop->probe_count; probe++) {
        size_t cell = wend_cell_index(&world->grid, x + probe->x, y + probe->y);
        if (world->distance[cell] < probe->room + sites->allowance || world->distance[cell] <= 0)
            return INFINITY;
        if (sites->has_tolls)
            soft += wend_soft_cost(world->cost[cell]);
    }
    return (float)soft * hop->toll;
}

#endif

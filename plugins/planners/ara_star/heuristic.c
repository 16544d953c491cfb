#include "heuristic.h"

enum { SITES_BETWEEN_POLLS = 512 };

/* The cost of a site that no hop can end at. Nothing improves on it, so it is tried only once. */
static const float WALLED_IN = -1;

static bool list_strides(struct heuristic *heuristic)
{
    const struct hops *hops = heuristic->hops;
    if (!WEND_RESERVE(heuristic->strides, heuristic->stride_capacity, hops->count))
        return false;
    heuristic->longest_hop = 0;
    heuristic->least_room = INFINITY;
    for (size_t i = 0; i < hops->count; i++) {
        const struct hop *hop = &hops->items[i];
        heuristic->strides[i] =
            (struct stride){-hop->y * heuristic->sites->width - hop->x, hop->cost};
        heuristic->longest_hop =
            (int32_t)wend_max(heuristic->longest_hop, wend_max(abs(hop->x), abs(hop->y)));
        if (hop->probe_count > 0)
            heuristic->least_room = fminf(heuristic->least_room, hop->probes[0].room);
    }
    return true;
}

bool heuristic_restart(struct heuristic *heuristic)
{
    size_t count = site_index(heuristic->sites, 0, heuristic->sites->height) + 1;
    if (!WEND_RESERVE(heuristic->costs, heuristic->cost_capacity, count) ||
        !queue_restart(&heuristic->open, count) || !list_strides(heuristic))
        return false;
    for (size_t i = 0; i < count; i++)
        heuristic->costs[i] = INFINITY;
    heuristic->settled_count = 0;
    heuristic->status = WEND_OK;
    return true;
}

static inline void improve(struct heuristic *heuristic, const struct sites *sites, int32_t x,
                           int32_t y, float cost)
{
    size_t index = site_index(sites, x, y);
    heuristic->costs[index] = cost;
    double to_focus = wend_distance(site_position(sites, x, y), heuristic->focus);
    if (!queue_offer(&heuristic->open, (uint32_t)index,
                     cost + (float)(to_focus * heuristic->least_per_metre)))
        heuristic->status = WEND_OUT_OF_MEMORY;
}

void heuristic_add_source(struct heuristic *heuristic, int32_t x, int32_t y, float cost)
{
    improve(heuristic, heuristic->sites, x, y, cost);
}

/* Tries the hop that ends at a settled site. */
static void try_hop(struct heuristic *heuristic, const struct hop *hop, int32_t x, int32_t y,
                    float so_far, bool is_clear)
{
    const struct sites *sites = heuristic->sites;
    x -= hop->x;
    y -= hop->y;
    if (!is_clear && site_distance(sites, x, y) < heuristic->least_room + sites->allowance) {
        heuristic->costs[site_index(sites, x, y)] = WALLED_IN;
        return;
    }
    float cost = so_far + hop->cost + (is_clear ? 0 : hop_toll(sites, hop, x, y));
    if (cost < heuristic->costs[site_index(sites, x, y)])
        improve(heuristic, sites, x, y, cost);
}

static void settle_next(struct heuristic *heuristic)
{
    const struct sites *sites = heuristic->sites;
    uint32_t index = queue_settle(&heuristic->open), width = (uint32_t)sites->width;
    int32_t x = (int32_t)(index % width), y = (int32_t)(index / width);
    if (++heuristic->settled_count % SITES_BETWEEN_POLLS == 0)
        heuristic->status = heuristic->host->should_stop(heuristic->host);

    const struct hop *hops = heuristic->hops->items;
    const struct stride *strides = heuristic->strides;
    const float *own = &heuristic->costs[index], so_far = *own;
    size_t count = heuristic->hops->count;
    int32_t reach = heuristic->longest_hop;
    bool is_clear = site_is_clear(sites, x, y);
    /* Most hops improve nothing, and away from the map's edge one comparison tells so. */
    if (sites_hold(sites, x - reach, y - reach) && sites_hold(sites, x + reach, y + reach)) {
        for (size_t i = 0; i < count; i++)
            if (so_far + strides[i].cost < own[strides[i].sites])
                try_hop(heuristic, &hops[i], x, y, so_far, is_clear);
    } else {
        for (size_t i = 0; i < count; i++)
            if (sites_hold(sites, x - hops[i].x, y - hops[i].y) &&
                so_far + strides[i].cost < own[strides[i].sites])
                try_hop(heuristic, &hops[i], x, y, so_far, is_clear);
    }
}

float heuristic_at(struct heuristic *heuristic, int32_t x, int32_t y)
{
    size_t index = site_index(heuristic->sites, x, y);
    if (site_distance(heuristic->sites, x, y) < heuristic->least_room + heuristic->sites->allowance)
        return INFINITY;
    while (heuristic->open.places[index] != SETTLED && heuristic->open.count > 0 &&
           heuristic->status == WEND_OK)
        settle_next(heuristic);
    return heuristic->costs[index];
}

void heuristic_free(struct heuristic *heuristic)
{
    free(heuristic->costs);
    free(heuristic->strides);
    queue_free(&heuristic->open);
}

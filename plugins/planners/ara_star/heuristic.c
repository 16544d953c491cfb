#include "heuristic.h"

#include <stdlib.h>
#include <string.h>

enum { SITES_BETWEEN_POLLS = 512 };

bool heuristic_restart(struct heuristic *heuristic)
{
    size_t count = site_index(heuristic->sites, 0, heuristic->sites->height) + 1;
    if (!WEND_RESERVE(heuristic->costs, heuristic->cost_capacity, count) ||
        !WEND_RESERVE(heuristic->is_settled, heuristic->settled_capacity, count))
        return false;
    for (size_t i = 0; i < count; i++)
        heuristic->costs[i] = INFINITY;
    memset(heuristic->is_settled, 0, count * sizeof *heuristic->is_settled);
    heuristic->open.count = heuristic->settled_count = 0;
    heuristic->status = WEND_OK;
    return true;
}

/* Queue items are coordinates, which saves a division for each site. Maps fit in 16 bits a side. */
void heuristic_add_source(struct heuristic *heuristic, int32_t x, int32_t y, float cost)
{
    heuristic->costs[site_index(heuristic->sites, x, y)] = cost;
    double to_focus = wend_distance(site_position(heuristic->sites, x, y), heuristic->focus);
    if (!wend_heap_push(&heuristic->open, cost + (float)(to_focus * heuristic->least_per_metre),
                        (uint32_t)y << 16 | (uint32_t)x))
        heuristic->status = WEND_OUT_OF_MEMORY;
}

static void settle_next(struct heuristic *heuristic)
{
    uint32_t item = wend_heap_pop(&heuristic->open);
    int32_t x = (int32_t)(item & 0xffff), y = (int32_t)(item >> 16);
    size_t index = site_index(heuristic->sites, x, y);
    if (heuristic->is_settled[index])
        return;
    heuristic->is_settled[index] = true;
    if (++heuristic->settled_count % SITES_BETWEEN_POLLS == 0)
        heuristic->status = heuristic->host->should_stop(heuristic->host);

    /* A copy, which the compiler can keep in registers. */
    const struct sites sites = *heuristic->sites;
    const float *costs = heuristic->costs, so_far = costs[index];
    bool is_clear = site_is_clear(&sites, x, y);
    const struct hop *end = heuristic->hops->items + heuristic->hops->count;
    for (const struct hop *hop = heuristic->hops->items; hop < end; hop++) {
        int32_t from_x = x - hop->x, from_y = y - hop->y;
        if (!sites_hold(&sites, from_x, from_y))
            continue;
        float cost = so_far + hop->cost, known = costs[site_index(&sites, from_x, from_y)];
        if (cost >= known)
            continue;
        cost += is_clear ? 0 : hop_toll(&sites, hop, from_x, from_y);
        if (cost < known)
            heuristic_add_source(heuristic, from_x, from_y, cost);
    }
}

float heuristic_at(struct heuristic *heuristic, int32_t x, int32_t y)
{
    size_t index = site_index(heuristic->sites, x, y);
    while (!heuristic->is_settled[index] && heuristic->open.count > 0 &&
           heuristic->status == WEND_OK)
        settle_next(heuristic);
    return heuristic->costs[index];
}

void heuristic_free(struct heuristic *heuristic)
{
    free(heuristic->costs);
    free(heuristic->is_settled);
    wend_heap_free(&heuristic->open);
}

#include "sampling.h"

/* Neighbours whose free distances differ by this much pass on either side of an edge. */
enum { EDGE_TICKS = TICKS / 4 };

static uint32_t spread_evenly(const struct family *family, uint32_t wanted)
{
    /* Those from rest go all the way round, so the last lies next to the first. */
    bool is_ring = family->generator == BLEND && family->entry.x == 0 && family->entry.y == 0;
    uint32_t chosen = 0, span = family->count - !is_ring, gaps = is_ring ? wanted + 1 : wanted - 1;
    for (uint32_t i = 0; i <= gaps; i++)
        chosen |= 1U << (i * span + gaps / 2) / gaps % family->count;
    return chosen;
}

static uint32_t clear_edges(const struct family *family, const struct free_ticks *free_ticks)
{
    uint32_t chosen = 0;
    for (uint32_t k = 1; k < family->count; k++) {
        int step = free_ticks->of[k] - free_ticks->of[k - 1];
        if (step >= EDGE_TICKS || step <= -EDGE_TICKS)
            chosen |= 1U << (step > 0 ? k : k - 1);
    }
    return chosen;
}

uint32_t sample_trajectories(const struct settings *settings, const struct family *family,
                             const struct free_ticks *free_ticks, wend_point target)
{
    uint32_t chosen = spread_evenly(family, (uint32_t)settings->even_samples);
    if (settings->informed_samples)
        chosen |= 1U << family_aim(family, target) | clear_edges(family, free_ticks);
    return chosen;
}

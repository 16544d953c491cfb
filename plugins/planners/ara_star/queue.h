/* A binary min-heap that holds each site once, and lowers its key in place. Dozens of hops lead to
 * a site and several of them improve on the last, so a plain heap would be mostly stale entries. */
#ifndef ARA_STAR_QUEUE_H
#define ARA_STAR_QUEUE_H

#include <stdlib.h>
#include <string.h>
#include <wend/kit/memory.h>

#define UNSEEN 0U
#define SETTLED UINT32_MAX

/* Starts out zero. */
struct queue {
    uint64_t *entries; /* from 1: a key's bits, which sort as it does, above the site's inverse */
    size_t count, capacity;
    uint32_t *places; /* of each site: the number of its entry, UNSEEN or SETTLED */
    size_t place_capacity;
};

/* False without memory. */
static inline bool queue_restart(struct queue *queue, size_t site_count)
{
    if (!WEND_RESERVE(queue->places, queue->place_capacity, site_count))
        return false;
    memset(queue->places, UNSEEN, site_count * sizeof *queue->places);
    queue->count = 0;
    return true;
}

static inline void queue_put(struct queue *queue, size_t at, uint64_t entry)
{
    queue->entries[at] = entry;
    queue->places[~(uint32_t)entry] = (uint32_t)at;
}

static inline void queue_raise(struct queue *queue, size_t at, uint64_t entry)
{
    for (; at > 1 && queue->entries[at / 2] > entry; at /= 2)
        queue_put(queue, at, queue->entries[at / 2]);
    queue_put(queue, at, entry);
}

/* The key is not negative, nor above the one that the site has. False without memory. */
static inline bool queue_offer(struct queue *queue, uint32_t site, float key)
{
    size_t at = queue->places[site];
    if (at == SETTLED)
        return true;
    if (at == UNSEEN) {
        if (!WEND_RESERVE(queue->entries, queue->capacity, queue->count + 2))
            return false;
        at = ++queue->count;
    }
    uint32_t bits = 0;
    memcpy(&bits, &key, sizeof bits);
    queue_raise(queue, at, (uint64_t)bits << 32 | ~site);
    return true;
}

/* Takes out the site with the least key, for good. Needs a queue that is not empty. */
static inline uint32_t queue_settle(struct queue *queue)
{
    uint32_t site = ~(uint32_t)queue->entries[1];
    size_t last = queue->count--, hole = 1;
    for (size_t child = 2; child < last; child = 2 * hole) {
        child += queue->entries[child + 1] < queue->entries[child] && child + 1 < last;
        queue_put(queue, hole, queue->entries[child]);
        hole = child;
    }
    queue_raise(queue, hole, queue->entries[last]);
    queue->places[site] = SETTLED;
    return site;
}

static inline void queue_free(struct queue *queue)
{
    free(queue->entries);
    free(queue->places);
}

#endif

/* A bucket queue: a heap with constant-time steps, for searches with small whole-number costs. */
#ifndef WEND_KIT_BUCKETS_H
#define WEND_KIT_BUCKETS_H

#include <wend/kit/memory.h>

enum { WEND_BUCKET_SPAN = 1024 };

/* Starts out zero. */
typedef struct wend_buckets {
    uint32_t heads[WEND_BUCKET_SPAN]; /* the number of each bucket's newest entry, from 1 */
    struct wend_bucket_entry {
        uint32_t item, next;
    } * entries;
    size_t used, capacity;
    uint32_t spare; /* a chain of entries to use again */
    uint32_t count;
    uint32_t key; /* the last one popped */
} wend_buckets;

/* Empties the queue. No key below `first_key` may be pushed. */
void wend_buckets_restart(wend_buckets *buckets, uint32_t first_key);
void wend_buckets_free(wend_buckets *buckets);

/* The key is at least the last one popped, and less than WEND_BUCKET_SPAN above it. Among equal
 * keys the newest comes out first. False without memory. */
static inline bool wend_buckets_push(wend_buckets *buckets, uint32_t key, uint32_t item)
{
    uint32_t number = buckets->spare;
    if (number)
        buckets->spare = buckets->entries[number - 1].next;
    else if (WEND_RESERVE(buckets->entries, buckets->capacity, buckets->used + 1))
        number = (uint32_t)++buckets->used;
    else
        return false;
    uint32_t *head = &buckets->heads[key % WEND_BUCKET_SPAN];
    buckets->entries[number - 1] = (struct wend_bucket_entry){item, *head};
    *head = number;
    buckets->count++;
    return true;
}

/* Needs a queue that is not empty. */
static inline uint32_t wend_buckets_pop(wend_buckets *buckets)
{
    while (!buckets->heads[buckets->key % WEND_BUCKET_SPAN])
        buckets->key++;
    uint32_t *head = &buckets->heads[buckets->key % WEND_BUCKET_SPAN];
    uint32_t number = *head;
    struct wend_bucket_entry *entry = &buckets->entries[number - 1];
    *head = entry->next;
    entry->next = buckets->spare;
    buckets->spare = number;
    buckets->count--;
    return entry->item;
}

#endif

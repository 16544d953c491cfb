/* A binary min-heap of numbered items. To lower a key, push again and skip the stale entry. */
#ifndef WEND_KIT_HEAP_H
#define WEND_KIT_HEAP_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* Starts out zero. Setting `count` to 0 empties it. */
typedef struct wend_heap {
    uint64_t *entries;
    size_t count, capacity;
} wend_heap;

/* The key is not negative. Among equal keys the highest item comes out first, which in a search is
 * the newest node. False without memory. */
bool wend_heap_push(wend_heap *heap, float key, uint32_t item);

/* These need a heap that is not empty. */
uint32_t wend_heap_pop(wend_heap *heap);
float wend_heap_least_key(const wend_heap *heap);

void wend_heap_free(wend_heap *heap);

#endif

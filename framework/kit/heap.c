/* Floats that are not negative sort like their bits, so key and item compare as one integer. */
#include <stdlib.h>
#include <string.h>
#include <wend/kit/heap.h>
#include <wend/kit/memory.h>

static void sift_up(wend_heap *heap, size_t at, uint64_t entry)
{
    for (; at > 0 && heap->entries[(at - 1) / 2] > entry; at = (at - 1) / 2)
        heap->entries[at] = heap->entries[(at - 1) / 2];
    heap->entries[at] = entry;
}

bool wend_heap_push(wend_heap *heap, float key, uint32_t item)
{
    if (!WEND_RESERVE(heap->entries, heap->capacity, heap->count + 1))
        return false;
    uint32_t bits = 0;
    if (key > 0)
        memcpy(&bits, &key, sizeof bits);
    sift_up(heap, heap->count++, (uint64_t)bits << 32 | ~item);
    return true;
}

uint32_t wend_heap_pop(wend_heap *heap)
{
    uint64_t *entries = heap->entries, least = entries[0];
    size_t count = --heap->count, hole = 0;
    /* The hole sinks all the way with no branch to mispredict; the last entry rarely rises far. */
    for (size_t child = 1; child < count; child = 2 * hole + 1) {
        child += entries[child + 1] < entries[child] && child + 1 < count;
        entries[hole] = entries[child];
        hole = child;
    }
    sift_up(heap, hole, entries[count]);
    return ~(uint32_t)least;
}

float wend_heap_least_key(const wend_heap *heap)
{
    uint32_t bits = (uint32_t)(heap->entries[0] >> 32);
    float key = 0;
    memcpy(&key, &bits, sizeof key);
    return key;
}

void wend_heap_free(wend_heap *heap)
{
    free(heap->entries);
    *heap = (wend_heap){0};
}

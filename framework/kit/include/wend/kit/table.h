/* A hash table from 64-bit keys to item numbers, which empties in constant time. */
#ifndef WEND_KIT_TABLE_H
#define WEND_KIT_TABLE_H

#include <stddef.h>
#include <stdint.h>

#define WEND_NO_ITEM UINT32_MAX

/* Starts out zero. */
typedef struct wend_table {
    struct wend_table_slot {
        uint64_t key;
        uint32_t item, generation;
    } * slots;
    size_t capacity; /* slots allocated */
    size_t span;     /* slots in use, so that a small search stays in the cache after a large one */
    size_t count;
    uint32_t generation;
} wend_table;

/* The item stored under a key, or WEND_NO_ITEM. */
uint32_t wend_table_find(const wend_table *table, uint64_t key);

/* Where a key's item is stored, until the next call. A new key starts with WEND_NO_ITEM.
 * NULL without memory. */
uint32_t *wend_table_entry(wend_table *table, uint64_t key);

void wend_table_clear(wend_table *table);
void wend_table_free(wend_table *table);

#endif

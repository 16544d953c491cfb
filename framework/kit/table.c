/* Open addressing. A slot counts only while it bears the table's generation. */
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>
#include <wend/kit/table.h>

enum { FIRST_SPAN = 1024 };

static struct wend_table_slot *slot_for(const wend_table *table, uint64_t key)
{
    size_t at = (size_t)((key ^ key >> 29) * 0x9e3779b97f4a7c15U >> 32);
    for (;; at++) {
        struct wend_table_slot *slot = &table->slots[at & (table->span - 1)];
        if (slot->generation != table->generation || slot->key == key)
            return slot;
    }
}

static void next_generation(wend_table *table)
{
    if (++table->generation != 0)
        return;
    if (table->slots)
        memset(table->slots, 0, table->capacity * sizeof *table->slots);
    table->generation = 1;
}

static bool widen(wend_table *table)
{
    size_t span = table->span ? 2 * table->span : FIRST_SPAN, count = 0;
    struct wend_table_slot *live = malloc((table->count + 1) * sizeof *live);
    struct wend_table_slot *slots =
        span > table->capacity && live ? calloc(span, sizeof *slots) : table->slots;
    if (!live || !slots) {
        free(live);
        return false;
    }
    for (size_t i = 0; i < table->span; i++)
        if (table->slots[i].generation == table->generation)
            live[count++] = table->slots[i];
    if (slots != table->slots) {
        free(table->slots);
        table->slots = slots;
        table->capacity = span;
    }
    table->span = span;
    next_generation(table);
    for (size_t i = 0; i < count; i++)
        *slot_for(table, live[i].key) =
            (struct wend_table_slot){live[i].key, live[i].item, table->generation};
    free(live);
    return true;
}

uint32_t wend_table_find(const wend_table *table, uint64_t key)
{
    if (table->span == 0)
        return WEND_NO_ITEM;
    const struct wend_table_slot *slot = slot_for(table, key);
    return slot->generation == table->generation ? slot->item : WEND_NO_ITEM;
}

uint32_t *wend_table_entry(wend_table *table, uint64_t key)
{
    if (2 * table->count >= table->span && !widen(table))
        return NULL;
    struct wend_table_slot *slot = slot_for(table, key);
    if (slot->generation != table->generation) {
        *slot = (struct wend_table_slot){key, WEND_NO_ITEM, table->generation};
        table->count++;
    }
    return &slot->item;
}

void wend_table_clear(wend_table *table)
{
    next_generation(table);
    table->count = 0;
    table->span = table->span ? FIRST_SPAN : 0;
}

void wend_table_free(wend_table *table)
{
    free(table->slots);
    *table = (wend_table){0};
}

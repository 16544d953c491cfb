/* Growing arrays, sized structs, and arenas for things that are freed together. */
#ifndef WEND_KIT_MEMORY_H
#define WEND_KIT_MEMORY_H

#include <stdbool.h>
#include <wend/base.h>

/* Makes room for `needed` elements in a malloc'd array, given as lvalues for its pointer and its
 * size_t capacity. False if memory ran out, and then the array is as it was. */
#define WEND_RESERVE(array, capacity, needed) \
    (((array) && (needed) <= (capacity)) || \
     (wend_grow(&(array), &(capacity), (needed), sizeof *(array)) && (array)))

bool wend_grow(void *array_pointer, size_t *capacity, size_t needed, size_t element_size);

static inline wend_status wend_out_of_memory(wend_error *error)
{
    wend_fail(error, WEND_OUT_OF_MEMORY, "out of memory");
    return WEND_OUT_OF_MEMORY;
}

/* Copies a struct of the plugin's own into a sized one of the host's, as far as both reach. The
 * host's keeps its `size`. */
#define WEND_FILL(to, from) wend_fill(to, from, sizeof *(from))

void wend_fill(void *to, const void *from, size_t size);

/* Starts out zero. */
typedef struct wend_arena {
    struct wend_arena_block *newest;
} wend_arena;

/* Zeroed and aligned for anything. Each of these returns NULL if memory ran out. */
void *wend_arena_array(wend_arena *arena, size_t count, size_t element_size);
void *wend_arena_copy(wend_arena *arena, const void *bytes, size_t size);
WEND_PRINTF(2, 3) char *wend_arena_format(wend_arena *arena, const char *format, ...);

void wend_arena_free(wend_arena *arena);

#endif

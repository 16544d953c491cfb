#include <stdalign.h>
#include <stdlib.h>
#include <string.h>
#include <wend/kit/memory.h>

enum { FIRST_CAPACITY = 16, BLOCK_BYTES = 16384 };

bool wend_grow(void *array_pointer, size_t *capacity, size_t needed, size_t element_size)
{
    size_t wanted = *capacity < FIRST_CAPACITY ? FIRST_CAPACITY : 2 * *capacity;
    if (wanted < needed)
        wanted = needed;
    if (wanted > SIZE_MAX / 2 / element_size)
        return false;

    /* The pointer is copied as bytes, since its type is the caller's. */
    void *array = NULL;
    memcpy(&array, array_pointer, sizeof array);
    array = realloc(array, wanted * element_size);
    if (!array)
        return false;
    memcpy(array_pointer, &array, sizeof array);
    *capacity = wanted;
    return true;
}

void wend_fill(void *to, const void *from, size_t size)
{
    uint32_t room = *(const uint32_t *)to;
    memcpy(to, from, size < room ? size : room);
    *(uint32_t *)to = room;
}

struct wend_arena_block {
    struct wend_arena_block *older;
    size_t used, size;
    alignas(max_align_t) char bytes[];
};

void *wend_arena_array(wend_arena *arena, size_t count, size_t element_size)
{
    if (element_size && count > SIZE_MAX / 2 / element_size)
        return NULL;
    size_t size = (count * element_size + alignof(max_align_t) - 1) & ~(alignof(max_align_t) - 1);
    struct wend_arena_block *block = arena->newest;
    if (!block || block->size - block->used < size) {
        size_t room = size > BLOCK_BYTES ? size : BLOCK_BYTES;
        block = calloc(1, sizeof *block + room);
        if (!block)
            return NULL;
        block->older = arena->newest;
        block->size = room;
        arena->newest = block;
    }
    block->used += size;
    return block->bytes + block->used - size;
}

void *wend_arena_copy(wend_arena *arena, const void *bytes, size_t size)
{
    void *copy = wend_arena_array(arena, 1, size);
    return copy && size ? memcpy(copy, bytes, size) : copy;
}

char *wend_arena_format(wend_arena *arena, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    int length = vsnprintf(NULL, 0, format, arguments);
    va_end(arguments);
    char *text = length < 0 ? NULL : wend_arena_array(arena, (size_t)length + 1, 1);
    if (!text)
        return NULL;
    va_start(arguments, format);
    vsnprintf(text, (size_t)length + 1, format, arguments);
    va_end(arguments);
    return text;
}

void wend_arena_free(wend_arena *arena)
{
    while (arena->newest) {
        struct wend_arena_block *older = arena->newest->older;
        free(arena->newest);
        arena->newest = older;
    }
}

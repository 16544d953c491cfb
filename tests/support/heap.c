#include "heap.h"

#include <malloc.h>
#include <stdatomic.h>

static _Thread_local size_t allocation_count;
static atomic_long block_count;

static void on_malloc(const volatile void *memory, size_t size)
{
    (void)size;
    allocation_count++;
    block_count += memory != NULL;
}

static void on_free(const volatile void *memory)
{
    block_count -= memory != NULL;
}

/* NOLINTBEGIN(bugprone-reserved-identifier,readability-inconsistent-declaration-parameter-name) */
#if defined(WEND_SANITIZED) || defined(__SANITIZE_THREAD__)
int __sanitizer_install_malloc_and_free_hooks(void (*on_malloc)(const volatile void *, size_t),
                                              void (*on_free)(const volatile void *));
size_t __sanitizer_get_current_allocated_bytes(void);

__attribute__((constructor)) static void start_counting(void)
{
    __sanitizer_install_malloc_and_free_hooks(on_malloc, on_free);
}

static size_t bytes_in_use(void)
{
    return __sanitizer_get_current_allocated_bytes();
}
#else
void *__libc_malloc(size_t size);
void *__libc_calloc(size_t count, size_t size);
void *__libc_realloc(void *memory, size_t size);
void __libc_free(void *memory);

void *malloc(size_t size)
{
    void *memory = __libc_malloc(size);
    on_malloc(memory, size);
    return memory;
}

void *calloc(size_t count, size_t size)
{
    void *memory = __libc_calloc(count, size);
    on_malloc(memory, count * size);
    return memory;
}

void *realloc(void *memory, size_t size)
{
    void *moved = __libc_realloc(memory, size);
    if (moved || size == 0)
        on_free(memory);
    on_malloc(moved, size);
    return moved;
}

void free(void *memory)
{
    on_free(memory);
    __libc_free(memory);
}

static size_t bytes_in_use(void)
{
    struct mallinfo2 heap = mallinfo2();
    return heap.uordblks + heap.hblkhd;
}
#endif
/* NOLINTEND(bugprone-reserved-identifier,readability-inconsistent-declaration-parameter-name) */

size_t allocations(void)
{
    return allocation_count;
}

struct heap heap_in_use(void)
{
    return (struct heap){block_count, bytes_in_use()};
}

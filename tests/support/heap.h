/* A watch on the allocator of the whole process, plugins and all. */
#ifndef TESTS_SUPPORT_HEAP_H
#define TESTS_SUPPORT_HEAP_H

#include <stddef.h>

/* How often the calling thread has allocated or resized a block. */
size_t allocations(void);

struct heap {
    long blocks;
    size_t bytes;
};

struct heap heap_in_use(void);

#endif

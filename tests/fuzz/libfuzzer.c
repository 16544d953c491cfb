/* libFuzzer's way into the target that WEND_FUZZ_TARGET names. scripts/fuzz runs it. */
#include "fuzz/fuzz.h"

#include <stdlib.h>

const char *__asan_default_options(void); // NOLINT(bugprone-reserved-identifier)
int LLVMFuzzerInitialize(int *count, char ***words);
int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size);

static const struct fuzz_target *target;

/* libFuzzer keeps pointers to a library's counters, so none may ever be unloaded. */
static struct catalog every_plugin;

/* Large allocations fail, which keeps runs short and tries the way out when memory is lacking. */
const char *__asan_default_options(void) // NOLINT(bugprone-reserved-identifier)
{
    return "allocator_may_return_null=1:max_allocation_size_mb=32:quarantine_size_mb=16:malloc_"
           "context_size=8";
}

int LLVMFuzzerInitialize(int *count, char ***words)
{
    static wend_arena arena;
    (void)count;
    (void)words;
    const char *name = getenv("WEND_FUZZ_TARGET");
    target = fuzz_target_named(name ? name : "");
    REQUIRE(target);
    struct search_path search;
    wend_error error;
    REQUIRE(search_path_make(&arena, (wend_list){0}, &search, &error) == WEND_OK);
    REQUIRE(catalog_scan(&every_plugin, &search, &error) == WEND_OK);
    return 0;
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    wend_error error;
    fuzz_run(target, bytes, size, &error);
    return 0;
}

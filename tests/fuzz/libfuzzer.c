/* libFuzzer's way into the target that WEND_FUZZ_TARGET names. scripts/fuzz runs it. */
#include "fuzz/fuzz.h"

#include <stdlib.h>

int LLVMFuzzerInitialize(int *count, char ***words);
int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size);

static const struct fuzz_target *target;

/* libFuzzer keeps pointers to a library's counters, so none may ever be unloaded. */
static struct catalog every_plugin;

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

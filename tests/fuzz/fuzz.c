#include "fuzz/fuzz.h"

#include <stdlib.h>
#include <string.h>

#define LIST_TARGET(name) {#name, fuzz_##name},
static const struct fuzz_target TARGETS[] = {FUZZ_TARGETS(LIST_TARGET)};

const struct fuzz_target *fuzz_target_named(const char *name)
{
    for (size_t i = 0; i < WEND_COUNT(TARGETS); i++)
        if (strcmp(TARGETS[i].name, name) == 0)
            return &TARGETS[i];
    return NULL;
}

wend_status fuzz_run(const struct fuzz_target *target, const void *bytes, size_t size,
                     wend_error *error)
{
    wend_bytes copy = {calloc(size + 1, 1), size};
    REQUIRE(copy.data);
    if (size > 0)
        memcpy(copy.data, bytes, size);
    error->text[0] = '\0';
    wend_status status = target->run(copy, error);
    free(copy.data);
    REQUIRE(status == WEND_OK || error->text[0] != '\0');
    return status;
}

void fuzz_fail(const char *file, int line, const char *promise)
{
    fprintf(stderr, "%s:%d: not so: %s\n", file, line, promise);
    abort();
}

wend_bytes fuzz_take_part(wend_bytes *rest)
{
    static const char divider[] = "\n@@@\n";
    char *end = memmem(rest->data, rest->size, divider, strlen(divider));
    wend_bytes part = {rest->data, end ? (size_t)(end + 1 - rest->data) : rest->size};
    size_t taken = end ? part.size - 1 + strlen(divider) : part.size;
    *rest = (wend_bytes){rest->data + taken, rest->size - taken};
    return part;
}

const char *fuzz_write(const char *name, wend_bytes bytes)
{
    FILE *file = fopen(name, "wbe");
    REQUIRE(file && fwrite(bytes.data, 1, bytes.size, file) == bytes.size && fclose(file) == 0);
    return name;
}

const char *fuzz_write_text(const char *name, const char *text)
{
    return fuzz_write(name, (wend_bytes){(char *)text, strlen(text)});
}

wend_stack *fuzz_open_stack(const char *yaml)
{
    wend_stack_options options = {sizeof options, fuzz_write_text("sound.yaml", yaml)};
    wend_stack *stack = NULL;
    wend_error error;
    if (wend_stack_open(&options, &stack, &error) != WEND_OK)
        fuzz_fail(__FILE__, __LINE__, error.text);
    return stack;
}

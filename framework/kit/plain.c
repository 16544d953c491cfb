#include <wend/kit/memory.h>
#include <wend/kit/plain.h>

wend_status wend_create_plain(const wend_setup *setup, void **self, wend_error *error)
{
    wend_setup *copy = malloc(sizeof *copy);
    if (!copy)
        return wend_out_of_memory(error);
    *copy = *setup;
    *self = copy;
    return WEND_OK;
}

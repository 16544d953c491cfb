#include <stdlib.h>
#include <string.h>
#include <wend/kit/buckets.h>

void wend_buckets_restart(wend_buckets *buckets, uint32_t first_key)
{
    memset(buckets->heads, 0, sizeof buckets->heads);
    buckets->used = buckets->spare = buckets->count = 0;
    buckets->key = first_key;
}

void wend_buckets_free(wend_buckets *buckets)
{
    free(buckets->entries);
    *buckets = (wend_buckets){0};
}

/* FNV-1a, to tell whether two runs had the same inputs. It is no defence against forgery. */
#ifndef BENCH_DIGEST_H
#define BENCH_DIGEST_H

#include <inttypes.h>
#include <jansson.h>
#include <string.h>

#define DIGEST_START UINT64_C(0xcbf29ce484222325)

static inline uint64_t digest_bytes(uint64_t digest, const void *bytes, size_t size)
{
    for (size_t i = 0; i < size; i++)
        digest = (digest ^ ((const uint8_t *)bytes)[i]) * UINT64_C(0x100000001b3);
    return digest;
}

static inline uint64_t digest_text(uint64_t digest, const char *text)
{
    return digest_bytes(digest, text, strlen(text) + 1);
}

static inline json_t *digest_to_json(uint64_t digest)
{
    return json_sprintf("%016" PRIx64, digest);
}

#endif

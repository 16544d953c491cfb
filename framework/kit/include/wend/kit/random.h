/* A small seeded generator, SplitMix64 (Steele, Lea and Flood, 2014). Not for secrets. */
#ifndef WEND_KIT_RANDOM_H
#define WEND_KIT_RANDOM_H

#include <wend/kit/geometry.h>

/* Any value is a good seed: `wend_random random = {seed};` */
typedef struct wend_random {
    uint64_t state;
} wend_random;

static inline uint64_t wend_random_bits(wend_random *random)
{
    uint64_t bits = random->state += 0x9e3779b97f4a7c15U;
    bits = (bits ^ bits >> 30) * 0xbf58476d1ce4e5b9U;
    bits = (bits ^ bits >> 27) * 0x94d049bb133111ebU;
    return bits ^ bits >> 31;
}

/* In [low, high). */
static inline double wend_random_uniform(wend_random *random, double low, double high)
{
    return low + (high - low) * ((double)(wend_random_bits(random) >> 11) * 0x1p-53);
}

/* In [0, count). */
static inline uint32_t wend_random_index(wend_random *random, uint32_t count)
{
    return (uint32_t)((wend_random_bits(random) >> 32) * count >> 32);
}

/* Normal with mean 0, by the Box-Muller transform. */
static inline double wend_random_normal(wend_random *random, double deviation)
{
    double radius = sqrt(-2 * log(1 - wend_random_uniform(random, 0, 1)));
    return deviation * radius * cos(wend_random_uniform(random, 0, 2 * WEND_PI));
}

#endif

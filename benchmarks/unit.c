/* The unit of machine speed is a heapsort. Like a planner's search, it is made of branches that
 * cannot be foretold and of reads that miss the nearest caches. Changing it changes
 * every figure. */
#include "measure.h"

#include <math.h>
#include <stdlib.h>
#include <time.h>

enum { KEYS = 450000, ROUNDS = 5 };

double thread_time(void)
{
    struct timespec now;
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

static void sink(uint32_t *keys, size_t count, size_t at, uint32_t key)
{
    while (2 * at + 1 < count) {
        size_t left = 2 * at + 1;
        size_t larger = left + 1 < count && keys[left + 1] > keys[left] ? left + 1 : left;
        if (keys[larger] <= key)
            break;
        keys[at] = keys[larger];
        at = larger;
    }
    keys[at] = key;
}

static void sort(uint32_t *keys)
{
    for (size_t at = KEYS / 2; at-- > 0;)
        sink(keys, KEYS, at, keys[at]);
    for (size_t count = KEYS - 1; count > 0; count--) {
        uint32_t last = keys[count];
        keys[count] = keys[0];
        sink(keys, count, 0, last);
    }
}

double measure_unit(void)
{
    uint32_t *keys = malloc(KEYS * sizeof *keys);
    double least = NAN;
    for (int round = 0; keys && round < ROUNDS; round++) {
        for (uint32_t i = 0; i < KEYS; i++)
            keys[i] = (i * i + i) * 0x9e3779b1U;
        double began = thread_time();
        sort(keys);
        /* Reading the result keeps the compiler from leaving the work out. */
        if (keys[0] <= keys[KEYS - 1])
            least = fmin(least, thread_time() - began);
    }
    free(keys);
    return least;
}

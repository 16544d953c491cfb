/* One navigator, sent to and fro for hours with new faults on every mission. */
#ifndef TESTS_FAULTS_ENDURANCE_H
#define TESTS_FAULTS_ENDURANCE_H

#include "support/heap.h"

#include <wend/base.h>

enum { READING_COUNT = 8 };

/* Readings are taken between missions, after each eighth of the time. */
struct endurance {
    struct reading {
        double time;
        uint32_t missions, arrivals, plans;
        struct heap heap;
        long peak_resident_kib;
    } readings[READING_COUNT];
};

/* Leaves the scene's files in the current folder. */
wend_status endure(double seconds, struct endurance *run, wend_error *error);

/* NULL if there is none. Buffers are kept at the size of the largest search so far, so the heap may
 * grow a little, but the number of its blocks may not. */
const char *sign_of_a_leak(const struct endurance *run);

#endif

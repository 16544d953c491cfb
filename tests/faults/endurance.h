/* One navigator, sent to and fro for hours with new faults on every mission. */
#ifndef TESTS_FAULTS_ENDURANCE_H
#define TESTS_FAULTS_ENDURANCE_H

#include <wend/base.h>

enum { READING_COUNT = 8 };

/* Readings are taken between missions, after each eighth of the time. */
struct endurance {
    struct reading {
        double time;
        uint32_t missions, arrivals, plans;
        size_t heap_bytes;
        long peak_resident_kib;
    } readings[READING_COUNT];
};

/* Leaves the scene's files in the current folder. */
wend_status endure(double seconds, struct endurance *run, wend_error *error);

size_t heap_in_use(void);

/* How often the heap is larger than at the reading before. A buffer grows now and then, when a
 * search is the largest so far. A leak grows every time. */
int count_rises(const struct endurance *run);

#endif

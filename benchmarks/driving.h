#ifndef BENCHMARKS_DRIVING_H
#define BENCHMARKS_DRIVING_H

#include "measure.h"

/* Drives diagonally across the large map for so many seconds, or to the far corner. `world` is the
 * map that the simulator holds, or NULL for the stack's own. */
wend_status cross_large_map(const struct session *session, wend_stack *stack, const char *world,
                            double seconds, wend_error *error);

/* Times of one piece of work, done over and over. Starts out zero. */
struct stopwatch {
    double *laps;
    size_t count, capacity;
    bool is_out_of_memory;
};

/* Adds the thread's time since `began`. */
void stopwatch_lap(struct stopwatch *stopwatch, double began);

/* Gives a quantile of the laps. Fails if there were none. */
wend_status stopwatch_read(struct stopwatch *stopwatch, double share, double *seconds,
                           wend_error *error);

#endif

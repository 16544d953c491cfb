#ifndef BENCH_STATISTICS_H
#define BENCH_STATISTICS_H

#include <stddef.h>

/* Sorts the values, and interpolates between the two nearest. 0 if there are none. */
double quantile(double *values, size_t count, double share);

#endif

#ifndef BENCH_STATISTICS_H
#define BENCH_STATISTICS_H

#include <stddef.h>

/* Sorts the values, which may be infinite, and interpolates between the two nearest. 0 if there are
 * none. */
double quantile(double *values, size_t count, double share);

struct interval {
    double estimate, low, high;
};

/* The mean of at least two values, with a 95% confidence interval. The same values always give the
 * same interval. */
struct interval bootstrap_mean(const double *values, size_t count);

#endif

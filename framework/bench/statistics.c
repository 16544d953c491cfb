#include "bench/statistics.h"

#include <stdlib.h>
#include <wend/kit/random.h>

enum { RESAMPLES = 2000 };
static const double TAIL = 0.025, NORMAL_AT_TAIL = 1.959964;

static int ascending(const void *a, const void *b)
{
    double one = *(const double *)a, other = *(const double *)b;
    return (one > other) - (one < other);
}

double quantile(double *values, size_t count, double share)
{
    if (count == 0)
        return 0;
    qsort(values, count, sizeof *values, ascending);
    double place = share * (double)(count - 1);
    size_t below = (size_t)place;
    double beyond = place - (double)below;
    if (beyond == 0 || isinf(values[below]))
        return values[below];
    return values[below] + beyond * (values[below + 1] - values[below]);
}

/* Percentile intervals of a small sample are too narrow, by the bias of its variance and by the
 * ratio of Student's t to the normal. The ratio is from Fisher's expansion of t. */
static double small_sample_widening(size_t count)
{
    double freedom = (double)(count - 1), square = NORMAL_AT_TAIL * NORMAL_AT_TAIL;
    double ratio = 1 + (square + 1) / (4 * freedom) +
                   (5 * square * square + 16 * square + 3) / (96 * freedom * freedom);
    return ratio * sqrt((double)count / freedom);
}

struct interval bootstrap_mean(const double *values, size_t count)
{
    double mean = 0, least = INFINITY, most = -INFINITY;
    for (size_t i = 0; i < count; i++) {
        mean += values[i] / (double)count;
        least = wend_min(least, values[i]);
        most = wend_max(most, values[i]);
    }
    if (least == most)
        return (struct interval){least, least, least};

    double means[RESAMPLES];
    wend_random random = {0};
    for (size_t i = 0; i < RESAMPLES; i++) {
        double sum = 0;
        for (size_t drawn = 0; drawn < count; drawn++)
            sum += values[wend_random_index(&random, (uint32_t)count)];
        means[i] = sum / (double)count;
    }
    double widening = small_sample_widening(count);
    double below = mean - quantile(means, RESAMPLES, TAIL);
    double above = quantile(means, RESAMPLES, 1 - TAIL) - mean;
    return (struct interval){mean, wend_max(mean - widening * below, least),
                             wend_min(mean + widening * above, most)};
}

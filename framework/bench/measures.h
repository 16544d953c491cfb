/* What is measured, as data: this one table drives the summary, verdict, CSV, log and page. */
#ifndef BENCH_MEASURES_H
#define BENCH_MEASURES_H

#include <stdbool.h>

enum measure_id {
    MEASURE_SOLVED,
    MEASURE_COLLISIONS,
    MEASURE_TIME,
    MEASURE_DURATION,
    MEASURE_LENGTH,
    MEASURE_CLEARANCE,
    MEASURE_CURVATURE,
    MEASURE_CUSPS,
    MEASURE_TRACKING,
    MEASURE_JERK,
    MEASURE_RECOVERIES,
    MEASURE_EXPANSIONS,
    MEASURE_MEMORY,
    MEASURE_PREPARE,
    MEASURE_WALL,
    MEASURE_CYCLE,
    MEASURE_COUNT
};

enum {
    FOR_PLANS = 1 << 0,
    FOR_DRIVES = 1 << 1,
    MORE_IS_BETTER = 1 << 2,
    IS_WALL_TIME = 1 << 3, /* and so differs from run to run */
    GUARDS_BASELINE = 1 << 4
};

/* What a failed trial counts as. */
enum on_failure { AS_MEASURED, AS_TIME_LIMIT, AS_WORST };

enum summary { SHARE, TOTAL, MEDIAN, MEDIAN_AND_P95, MOST, TIMES_REAL_TIME };
enum contrast { NO_CONTRAST, BY_FACTOR, BY_PERCENT, BY_DIFFERENCE };

struct measure {
    const char *key;         /* in a record or its counters, in the CSV and in the log */
    const char *name, *unit; /* as shown */
    double scale;            /* from the key's unit to the one shown */
    unsigned flags;
    enum on_failure on_failure;
    enum summary summary;

    enum contrast contrast;
    double margin;           /* a smaller share, or difference in the key's unit, is negligible */
    const char *less, *more; /* said of a contender, round the amount at the "#" */
};

extern const struct measure MEASURES[MEASURE_COUNT];

#endif

/* The summary: a row for each contender, the same on the terminal and on the page. */
#ifndef BENCH_TABLE_H
#define BENCH_TABLE_H

#include "bench/results.h"

enum { MAX_COLUMNS = MEASURE_COUNT + 1 };

struct cell {
    double value; /* infinite if it falls on a failure, NAN if nothing was measured */
    char text[48];
};

struct table {
    struct column {
        enum measure_id measure;
        double share; /* of the quantile that it shows, if it shows one */
        char heading[32];
    } columns[MAX_COLUMNS];
    size_t column_count;
    struct cell (*rows)[MAX_COLUMNS];
};

/* False without memory. */
bool table_make(struct table *table, const struct results *results, wend_arena *arena);

void table_print(const struct table *table, const struct results *results, FILE *stream);

#endif

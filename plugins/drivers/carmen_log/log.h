/* The scans of a CARMEN log. */
#ifndef CARMEN_LOG_LOG_H
#define CARMEN_LOG_LOG_H

#include <wend/kit/geometry.h>
#include <wend/kit/memory.h>

struct settings {
    const char *file;
    double fov, max_range, time_scale;
};

struct record {
    double stamp; /* from the first record; each is later than the last */
    wend_pose odometry, mount;
    bool has_reference;
    wend_pose reference;

    const float *ranges;
    uint32_t count;
    double first_angle, angle_step, max_range;
};

/* Starts out zero. */
struct log {
    wend_arena arena;
    struct record *records;
    size_t count, capacity;
    size_t clock_faults, first_clock_fault_line; /* where the clock stepped backwards */
};

/* Succeeds only with at least one record. Either way, log_free undoes it. */
wend_status log_read(struct log *log, const struct settings *settings, wend_error *error);
void log_free(struct log *log);

#endif

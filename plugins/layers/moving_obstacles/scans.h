/* A lidar's recent scans, which tell where there used to be nothing. */
#ifndef MOVING_OBSTACLES_SCANS_H
#define MOVING_OBSTACLES_SCANS_H

#include <wend/kit/view.h>

struct scan {
    wend_sensor_frame frame;
    wend_view view;
};

enum { SCANS_KEPT = 6 };

/* Starts out zero. */
struct history {
    struct kept_scan {
        struct scan scan;
        float *ranges;
        size_t capacity;
    } kept[SCANS_KEPT];
    uint64_t count;
};

/* Whether every beam near a point runs well past it. */
bool scan_sees_through(const struct scan *scan, wend_point point);

bool history_saw_through(const struct history *history, wend_point point);

/* Copies the scan, unless the last one kept is too recent. False without memory. */
bool history_add(struct history *history, const struct scan *scan);
void history_free(struct history *history);

#endif

/* Runs of neighbouring returns that are small enough to be one thing, each fitted with a disc. */
#ifndef MOVING_OBSTACLES_BLOBS_H
#define MOVING_OBSTACLES_BLOBS_H

#include "scans.h"
#include "settings.h"

#include <wend/robot.h>

struct blob {
    wend_point centre;
    double radius;
    double variance;   /* of each coordinate of the centre */
    wend_point facing; /* its middle return */
    bool is_whole;     /* nothing hides either of its ends */
    bool has_arrived;  /* it stands where an earlier scan saw nothing */
    bool is_claimed;   /* by a track */
};

/* Starts out zero. */
struct blobs {
    struct blob *items;
    size_t count, capacity;
    wend_point *points; /* of each beam; NaN where it has no usable return */
    size_t point_capacity;
};

/* One scan, and what is needed to read it. */
struct sweep {
    const struct settings *settings;
    const wend_robot *robot;
    wend_pose pose;
    struct scan scan;
    const struct history *history;
};

/* False without memory. */
bool blobs_find(struct blobs *blobs, const struct sweep *sweep);
void blobs_free(struct blobs *blobs);

#endif

/* Blobs followed from scan to scan, each by a Kalman filter with constant velocity. */
#ifndef MOVING_OBSTACLES_TRACKS_H
#define MOVING_OBSTACLES_TRACKS_H

#include "blobs.h"

struct track {
    wend_mover mover; /* at `stamp` */
    double stamp, seen;

    /* Both axes share one covariance of position and velocity. */
    double position_variance, covariance, velocity_variance;

    /* Where it was a while ago, and what will take that place. */
    struct waypoint {
        wend_point centre, facing;
        double stamp;
    } earlier, later;

    uint32_t signs_of_motion;
    bool is_moving, is_matched;
};

/* Starts out zero. */
struct tracks {
    struct track *items;
    size_t count, capacity;
    uint64_t last_id;
};

/* Matches the blobs of a sweep to tracks, and starts a track for each that is left. False without
 * memory. */
bool tracks_update(struct tracks *tracks, struct blobs *blobs, const struct sweep *sweep);

void tracks_drop_unseen(struct tracks *tracks, double since);

wend_mover track_at(const struct track *track, double time);

#endif

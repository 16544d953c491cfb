/* A localizer works out where on the map the robot is, from odometry and sensor frames. */
#ifndef WEND_LOCALIZER_H
#define WEND_LOCALIZER_H

#include <wend/plugin.h>
#include <wend/sensor.h>

/* Capabilities. */
enum { WEND_LOCALIZES_GLOBALLY = 1 << 0 /* needs no first guess */ };

typedef struct wend_localizer_start {
    uint32_t size;
    wend_bool has_guess;
    const wend_world *world;                /* the map alone; holds until the next `reset` */
    wend_pose guess;                        /* local frame */
    wend_pose odometry;                     /* at the moment of the guess */
    double position_spread, heading_spread; /* standard deviations; 0 leaves them to the plugin */
    uint64_t seed;
} wend_localizer_start;

enum {
    WEND_FIX_TRACKING = 0,
    WEND_FIX_COASTING = 1, /* the frames fit badly, so it leans on odometry */
    WEND_FIX_LOST = 2      /* the robot must not move on this estimate */
};

typedef struct wend_estimate {
    uint32_t size;
    int32_t fix;
    wend_pose pose;       /* local frame */
    double covariance[9]; /* of x, y and yaw, row by row */
} wend_estimate;

typedef struct wend_localizer {
    uint32_t size;

    /* Starts afresh. [may block and allocate] */
    wend_status (*reset)(void *self, const wend_localizer_start *start, wend_error *error);

    /* Takes in a well-formed frame, with the odometry at its stamp.
     * [control thread; must not block or allocate] */
    void (*observe)(void *self, const wend_sensor_frame *frame, wend_pose odometry);

    /* Where the robot is, now that odometry reads `odometry`.
     * [control thread; must not block or allocate] */
    void (*estimate)(void *self, wend_pose odometry, wend_estimate *estimate);
} wend_localizer;

#endif

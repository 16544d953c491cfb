/* What sensors report. */
#ifndef WEND_SENSOR_H
#define WEND_SENSOR_H

#include <wend/base.h>

/* A sensor's place in the robot's frame. It looks along its own x axis, with z up. */
typedef struct wend_mount {
    double x, y, z, roll, pitch, yaw;
} wend_mount;

enum {
    WEND_SENSOR_SCAN = 0,  /* one range a beam */
    WEND_SENSOR_CLOUD = 1, /* x, y and z of each point, in the sensor's frame */
    WEND_SENSOR_DEPTH = 2, /* one depth a pixel, along the optical axis, top row first */
    WEND_SENSOR_RANGE = 3, /* one range, to the nearest thing in a cone */

    /* A mapper's whole map, lowest row first: the chance from 0 to 1 that each cell is occupied,
     * or NaN if unknown. This kind, and any that is added later, goes only to plugins that declare
     * that they read it. */
    WEND_SENSOR_GRID = 4
};

/* A range of +infinity saw nothing up to `max_range`. NaN says nothing at all. */
typedef struct wend_sensor_frame {
    uint32_t size;
    int32_t kind;
    const char *sensor; /* its name, the same in every frame */
    double stamp;       /* on the driver's clock */
    wend_mount mount;

    const float *values;
    uint32_t width, height; /* beams, points, pixels or cells; only the last two have rows */
    double min_range, max_range;

    double first_angle, angle_step;            /* scans */
    double cone_angle;                         /* ranges: the full width */
    double focal_x, focal_y, pixel_x, pixel_y; /* depth images: pinhole and its axis, in pixels */

    wend_pose origin;  /* grids: the outer corner of the first cell, in the map frame */
    double resolution; /* grids, which need no stamp, mount or ranges */
} wend_sensor_frame;

#endif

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
    WEND_SENSOR_RANGE = 3  /* one range, to the nearest thing in a cone */
};

/* A range of +infinity saw nothing up to `max_range`. NaN says nothing at all. */
typedef struct wend_sensor_frame {
    uint32_t size;
    int32_t kind;
    const char *sensor; /* its name, the same in every frame */
    double stamp;       /* on the driver's clock */
    wend_mount mount;

    const float *values;
    uint32_t width, height; /* beams, points or pixels; only an image is more than 1 high */
    double min_range, max_range;

    double first_angle, angle_step;            /* scans */
    double cone_angle;                         /* ranges: the full width */
    double focal_x, focal_y, pixel_x, pixel_y; /* depth images: pinhole and its axis, in pixels */
} wend_sensor_frame;

#endif

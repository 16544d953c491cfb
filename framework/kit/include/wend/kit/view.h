/* A sensor frame of any kind, placed in the world: where its returns lie. */
#ifndef WEND_KIT_VIEW_H
#define WEND_KIT_VIEW_H

#include <wend/kit/geometry.h>
#include <wend/robot.h>
#include <wend/sensor.h>

typedef struct wend_vector {
    double x, y, z;
} wend_vector;

static inline double wend_dot(wend_vector a, wend_vector b)
{
    return a.x * b.x + a.y * b.y + a.z * b.z;
}

static inline wend_vector wend_along(wend_vector from, wend_vector way, double length)
{
    return (wend_vector){from.x + length * way.x, from.y + length * way.y, from.z + length * way.z};
}

/* Where a sensor is, and which way its axes point. */
typedef struct wend_view {
    wend_vector origin, forward, left, up;
} wend_view;

/* A mount is turned by its roll, then its pitch, then its yaw, about the robot's axes. A positive
 * pitch looks down. */
wend_view wend_view_of(wend_pose robot, wend_mount mount);

/* Turns a direction from the sensor's frame into the world's. */
static inline wend_vector wend_view_turn(const wend_view *view, wend_vector way)
{
    wend_vector sum = wend_along((wend_vector){0}, view->forward, way.x);
    return wend_along(wend_along(sum, view->left, way.y), view->up, way.z);
}

/* A point of the world, in the sensor's frame. */
static inline wend_vector wend_view_into(const wend_view *view, wend_vector point)
{
    wend_vector offset = wend_along(point, view->origin, -1);
    return (wend_vector){wend_dot(offset, view->forward), wend_dot(offset, view->left),
                         wend_dot(offset, view->up)};
}

/* Whether a scan from here stays at one height, instead of sweeping the floor or the ceiling. */
bool wend_view_is_level(const wend_view *view);

/* A range or depth of a frame: infinite from `max_range` on, and NaN below `min_range`. */
static inline double wend_reading(const wend_sensor_frame *frame, size_t index)
{
    double value = frame->values[index];
    return value >= frame->max_range ? INFINITY : value >= frame->min_range ? value : NAN;
}

/* The direction of a pixel in the sensor's frame, scaled to a depth of 1. */
static inline wend_vector wend_pixel_way(const wend_sensor_frame *frame, uint32_t column,
                                         uint32_t row)
{
    return (wend_vector){1, (frame->pixel_x - column) / frame->focal_x,
                         (frame->pixel_y - row) / frame->focal_y};
}

/* Where a beam, point or pixel met something, in the sensor's frame. False if it did not. A cone's
 * return is put on its axis. */
bool wend_return_at(const wend_sensor_frame *frame, uint32_t column, uint32_t row,
                    wend_vector *point);

/* Whether a scan's last beam is the neighbour of its first. */
static inline bool wend_scan_closes_circle(const wend_sensor_frame *scan)
{
    return fabs(scan->angle_step) * (scan->width + 0.5) > 2 * WEND_PI;
}

/* The two beams of a scan that lie either side of a bearing. False outside its field of view. */
bool wend_beams_beside(const wend_sensor_frame *scan, double bearing, uint32_t beams[2]);

#endif

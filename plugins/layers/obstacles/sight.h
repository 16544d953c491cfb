/* How far a frame sees in the direction of a point.
 *
 * Asking this of each remembered point clears the same obstacles as walking every ray through the
 * grid would. But it costs nothing in empty space, and a ray that only passes beside or over an
 * obstacle does not erase it. */
#ifndef OBSTACLES_SIGHT_H
#define OBSTACLES_SIGHT_H

#include <wend/kit/view.h>

/* A cloud has no order, so it is sorted into a picture with a pixel for each degree. */
enum { PANORAMA_COLUMNS = 360, PANORAMA_ROWS = 180 };

struct panorama {
    struct nearest_return {
        float range; /* 0 for none */
        float elevation;
    } pixels[PANORAMA_COLUMNS][PANORAMA_ROWS];
};

struct sight {
    const wend_sensor_frame *frame;
    double agreement; /* neighbouring rays whose lengths differ by less have met one surface */
    double thickness; /* how far from a scan's plane a point still lies in it */
    struct panorama *panorama;
};

/* Comes before the first question about a frame. */
void sight_prepare(struct sight *sight);

/* The length of the rays that pass closest by a point in the sensor's frame. NaN if there are none,
 * or they say nothing. */
double sight_towards(const struct sight *sight, wend_vector point);

#endif

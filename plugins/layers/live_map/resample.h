/* Lays a mapper's grid over the world's, from which it may differ in place, turn and cell size. */
#ifndef LIVE_MAP_RESAMPLE_H
#define LIVE_MAP_RESAMPLE_H

#include <wend/kit/grid.h>
#include <wend/map.h>
#include <wend/sensor.h>

struct thresholds {
    double free_below, occupied_above;
};

/* It borrows the frame. */
struct overlay {
    const wend_sensor_frame *frame;
    struct thresholds thresholds;
    wend_box bounds; /* of the frame's grid, in the local frame */

    /* In the frame's cells: the centre of the world's first cell, the step to the next in its row,
     * and how far such a cell reaches from its centre along either axis. */
    wend_point first, step;
    double reach;
};

struct overlay overlay_of(const wend_sensor_frame *frame, const wend_grid *world,
                          struct thresholds thresholds);

/* For the world's cells x0 to x1 - 1 of row y, the worst of what each overlaps: occupied, then
 * unknown, then the likeliest. */
void overlay_row(const struct overlay *overlay, int32_t x0, int32_t x1, int32_t y,
                 uint8_t *occupancy);

#endif

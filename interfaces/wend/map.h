/* A map as it was read from its file, before any layer has interpreted it. Local frame. */
#ifndef WEND_MAP_H
#define WEND_MAP_H

#include <wend/world.h>

/* As in a ROS occupancy grid, values between free and occupied are degrees of occupancy. */
enum { WEND_OCCUPANCY_FREE = 0, WEND_OCCUPANCY_FULL = 100, WEND_OCCUPANCY_UNKNOWN = 255 };

typedef struct wend_map {
    uint32_t size;
    uint32_t shape_count;
    wend_grid grid;
    const uint8_t *occupancy; /* NULL if the file holds no cells */
    const wend_shape *shapes;
    const float *cloud; /* x, y and z of each point of a 3D map */
    uint64_t cloud_count;
} wend_map;

#endif

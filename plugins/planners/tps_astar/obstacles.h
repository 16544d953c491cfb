/* The outlines of all that is solid, as points in an index of square tiles. The points are the
 * corners of cells where blocked meets free, so no place on an outline is over half a cell from
 * one. */
#ifndef TPS_ASTAR_OBSTACLES_H
#define TPS_ASTAR_OBSTACLES_H

#include <wend/kit/grid.h>

/* Starts out zero. */
struct obstacles {
    uint64_t *tiles; /* a bit for each of 8 by 8 corners */
    size_t capacity;
    int32_t width, height; /* in tiles */
    double resolution;
};

/* Starts out zero. */
struct nearby {
    struct nearby_point {
        float x, y;
    } * points;
    size_t count, capacity;
};

/* Redoes the tiles that `changed` touches. False without memory. */
bool obstacles_update(struct obstacles *obstacles, const wend_world *world, wend_rect changed);

/* Lists, as seen from `frame`, at least the points within `range` of it. False without memory. */
bool obstacles_near(const struct obstacles *obstacles, wend_frame frame, double range,
                    struct nearby *nearby);

#endif

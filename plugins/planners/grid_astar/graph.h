/* What a search walks: places, and the moves that the robot can make between them. */
#ifndef GRID_ASTAR_GRAPH_H
#define GRID_ASTAR_GRAPH_H

#include "floor.h"

#include <wend/kit/join.h>

struct graph {
    const struct floor *floor;
    const wend_robot *robot;
    wend_joiner joiner;

    /* Without headings the places are the open cells. With them, they are all cells in each of
     * eight headings, and every move is tested with the true footprint. */
    bool has_headings;
};

static inline const wend_world *world_of(const struct graph *graph)
{
    return graph->joiner.collider.world;
}

static inline bool is_on_grid(const struct graph *graph, struct place place)
{
    return place.x >= 0 && place.y >= 0 && place.x < graph->floor->width &&
           place.y < graph->floor->height;
}

static inline wend_pose pose_of(const struct graph *graph, struct place place)
{
    wend_point centre = wend_cell_centre(&world_of(graph)->grid, place.x, place.y);
    return (wend_pose){centre.x, centre.y, wend_wrap(place.heading * (2 * WEND_PI / DIRECTIONS))};
}

#endif

/* Collects what a reader finds into a map, and moves it to the local frame. */
#ifndef HOST_WORLD_SINK_H
#define HOST_WORLD_SINK_H

#include "host/world/map.h"

struct sink {
    wend_map_sink table; /* first, so that the table leads back to the sink */
    struct map *map;
    bool has_grid, has_bounds;
    wend_box bounds, contents;
    wend_pose cloud_origin; /* its grid's, or its first point, to keep the floats small */
};

struct sink sink_for(struct map *map);

/* Gives the map a grid if it has none. */
wend_status sink_finish(struct sink *sink, double resolution, wend_error *error);

#endif

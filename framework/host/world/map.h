/* Maps as read from their files, by whichever reader claims them. */
#ifndef HOST_WORLD_MAP_H
#define HOST_WORLD_MAP_H

#include "host/plugin/instance.h"

struct map {
    wend_map data;

    wend_arena arena; /* the cells, and the shapes' corners */
    wend_shape *shapes;
    size_t shape_capacity;
    float *cloud;
    size_t cloud_capacity;
};

/* Reads a file, or a shipped map by name. */
wend_status map_read(const struct services *services, const char *name, struct map **map,
                     wend_error *error);

/* NULL is fine. */
void map_free(struct map *map);

#endif

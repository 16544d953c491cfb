/* The map's own shapes. Marking their cells as well would swell each by up to a cell, and close
 * doorways that the robot fits through. */
#ifndef OBSTACLES_KNOWN_H
#define OBSTACLES_KNOWN_H

#include <stdbool.h>
#include <wend/map.h>

struct known_shapes {
    const wend_map *map;
    bool are_in_world; /* without a layer that adds them, they explain nothing */
};

void known_shapes_look_in(struct known_shapes *known, const wend_world *world);

/* Whether a point lies in one, or within a distance of it. The search starts at `*guess`, and
 * leaves there the index of the shape that it found. */
bool known_shapes_explain(const struct known_shapes *known, wend_point point, double distance,
                          uint32_t *guess);

#endif

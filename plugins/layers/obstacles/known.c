#include "known.h"

#include <wend/kit/polygon.h>

static bool is_same_box(wend_box a, wend_box b)
{
    return a.min.x == b.min.x && a.min.y == b.min.y && a.max.x == b.max.x && a.max.y == b.max.y;
}

void known_shapes_look_in(struct known_shapes *known, const wend_world *world)
{
    const wend_map *map = known->map;
    known->are_in_world = false;
    for (uint32_t i = 0; map->shape_count > 0 && i < world->shape_count && !known->are_in_world;
         i++)
        known->are_in_world = is_same_box(world->shapes[i].bounds, map->shapes[0].bounds);
}

static bool is_near(const wend_shape *shape, wend_point point, double distance)
{
    if (!wend_boxes_meet(shape->bounds, wend_box_grown((wend_box){point, point}, distance)))
        return false;
    return shape->outline.count ? wend_polygon_distance(shape->outline, point) <= distance
                                : wend_distance(shape->centre, point) <= shape->radius + distance;
}

bool known_shapes_explain(const struct known_shapes *known, wend_point point, double distance,
                          uint32_t *guess)
{
    uint32_t count = known->are_in_world ? known->map->shape_count : 0;
    for (uint32_t tried = 0, i = *guess; tried < count; tried++, i = i + 1 < count ? i + 1 : 0) {
        if (is_near(&known->map->shapes[i], point, distance)) {
            *guess = i;
            return true;
        }
    }
    return false;
}

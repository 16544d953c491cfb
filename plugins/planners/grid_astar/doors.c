#include "doors.h"

#include <string.h>

/* How far away a door may be: enough for an S-bend off a wall. */
static const double FARTHEST_IN_REACHES = 5;
enum { LEAST_RINGS = 3 };

/* Rings of candidates thin out with distance, so that fine maps cost little more than coarse. */
enum { RINGS_TO_THIN = 8 };

static bool join(const struct doors *doors, const struct graph *graph, struct door *door)
{
    wend_pose pose = pose_of(graph, door->place), end = doors->pose;
    if (doors->side == START) {
        wend_steer_query query = {end, pose, .any_heading = !graph->has_headings};
        return wend_join(&graph->joiner, &query, INFINITY, &door->curve, NULL);
    }
    if (!graph->has_headings)
        pose.yaw = doors->any_heading ? atan2(end.y - pose.y, end.x - pose.x) : end.yaw;
    door->yaw = pose.yaw;
    wend_steer_query query = {pose, end, doors->any_heading};
    return wend_pose_is_free(&graph->joiner.collider, pose) &&
           wend_join(&graph->joiner, &query, INFINITY, &door->curve, NULL);
}

static void try_cell(struct doors *doors, const struct graph *graph, const struct regions *regions,
                     uint32_t region, struct place place)
{
    struct door door = {.place = place};
    if (!is_on_grid(graph, place))
        return;
    if (graph->has_headings) {
        for (; door.place.heading < DIRECTIONS && doors->count < MOST_DOORS; door.place.heading++)
            if (join(doors, graph, &door))
                doors->items[doors->count++] = door;
    } else if (floor_is_open(graph->floor, place) &&
               (region == ANY_REGION || region_of(regions, place) == region) &&
               join(doors, graph, &door) &&
               (doors->count == 0 || door.curve.cost < doors->items[0].curve.cost)) {
        doors->items[0] = door;
        doors->count = 1;
    }
}

bool doors_find(struct doors *doors, const struct graph *graph, const struct regions *regions,
                uint32_t region)
{
    double size = world_of(graph)->grid.resolution;
    double farthest = LEAST_RINGS + FARTHEST_IN_REACHES * graph->joiner.collider.body->reach / size;
    struct place middle = {(int32_t)(doors->pose.x / size), (int32_t)(doors->pose.y / size)};
    /* In a tight place, the nearest doors may all be dead ends. */
    uint32_t wanted = graph->has_headings ? MOST_DOORS : 1;
    doors->count = 0;
    try_cell(doors, graph, regions, region, middle);
    for (int32_t ring = 1, stride = 1; ring <= farthest && doors->count < wanted; ring += stride) {
        stride = 1 + ring / RINGS_TO_THIN;
        for (int edge = EAST; edge < DIRECTIONS; edge += 2) {
            struct place corner = moved(middle, turned(edge, -3), ring);
            for (int32_t along = 0; along < 2 * ring; along += stride)
                try_cell(doors, graph, regions, region, moved(corner, edge, along));
        }
    }
    return doors->count > 0;
}

const struct door *door_at(const struct doors *doors, struct place place)
{
    const struct door *door = doors->items;
    while (memcmp(&door->place, &place, sizeof place) != 0)
        door++;
    return door;
}

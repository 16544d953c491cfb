/* A room with ranges worked out from its outline, which owe nothing to the simulator or a grid. */
#ifndef TESTS_ROOM_H
#define TESTS_ROOM_H

#include <wend/kit/geometry.h>

/* No turn or shift of it looks the same. */
#define ROOM_MAP \
    "bounds: [0, 0, 12, 8]\n" \
    "obstacles: [[[8, 5], [12, 5], [12, 8], [8, 8]], [[0, 0], [2, 0], [0, 1.5]]]\n"

static inline double room_range(wend_pose from, double bearing)
{
    static const wend_point corners[] = {{2, 0}, {12, 0}, {12, 5}, {8, 5},
                                         {8, 8}, {0, 8},  {0, 1.5}};
    from.yaw += bearing;
    wend_frame ray = wend_frame_of(from);
    double range = INFINITY;
    for (size_t i = 0; i < WEND_COUNT(corners); i++) {
        wend_point a = wend_into(ray, corners[i]);
        wend_point b = wend_into(ray, corners[(i + 1) % WEND_COUNT(corners)]);
        if ((a.y > 0) == (b.y > 0))
            continue;
        double crossing = a.x + (b.x - a.x) * a.y / (a.y - b.y);
        range = crossing > 0 ? wend_min(range, crossing) : range;
    }
    return range;
}

/* A place on a circle round the room's middle, heading along it. */
static inline wend_pose room_tour(double metres)
{
    double radius = 2, angle = metres / radius;
    return (wend_pose){5 + radius * cos(angle), 3.5 + radius * sin(angle),
                       wend_wrap(angle + WEND_PI / 2), 0};
}

#endif

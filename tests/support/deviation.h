/* How far poses and paths lie from a path. */
#ifndef TESTS_DEVIATION_H
#define TESTS_DEVIATION_H

#include <wend/kit/polygon.h>
#include <wend/trajectory.h>

static inline double distance_to_path(const wend_trajectory *path, wend_pose pose)
{
    double least = INFINITY;
    for (const wend_state *at = path->states + 1; at < path->states + path->count; at++)
        least =
            wend_min(least, wend_segment_distance(wend_position(at[-1].pose),
                                                  wend_position(at->pose), wend_position(pose)));
    return least;
}

/* The farthest that a path strays from another. */
static inline double deviation_of(const wend_trajectory *path, const wend_trajectory *from)
{
    double most = 0;
    for (uint32_t i = 0; i < path->count; i++)
        most = wend_max(most, distance_to_path(from, path->states[i].pose));
    return most;
}

#endif

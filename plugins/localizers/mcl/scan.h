/* A scan thinned to the returns that the filter uses, and how it compares with the map. */
#ifndef MCL_SCAN_H
#define MCL_SCAN_H

#include "field.h"

#include <wend/robot.h>
#include <wend/sensor.h>

enum { MAX_RETURNS = 1024 };

/* Fewer returns than this say nothing, for a pose or against it. */
enum { FEWEST_RETURNS = 5 };

/* In the robot's frame. */
struct scan {
    wend_point origin;
    wend_point returns[MAX_RETURNS];
    uint32_t count;
};

/* Keeps at most `wanted` returns, evenly spread, and none from the robot's own body. */
void scan_take(struct scan *scan, const wend_sensor_frame *frame, const wend_robot *robot,
               uint32_t wanted);

/* A return lies on a mapped surface, short of one, or behind one. Something that is not in the map
 * explains a short return, but never one from behind. */
struct fit {
    double matching;    /* the share of all that are on one */
    double conflicting; /* of those that are not short, the share from behind */
};

struct fit scan_fit(const struct scan *scan, const struct field *field, wend_pose pose,
                    double tolerance_m);

#endif

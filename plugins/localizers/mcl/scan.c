#include "scan.h"

#include <wend/kit/polygon.h>
#include <wend/kit/view.h>

static bool is_on_robot(const wend_robot *robot, wend_point point)
{
    return robot->footprint.count > 0 ? wend_polygon_contains(robot->footprint, point)
                                      : wend_distance(robot->centre, point) < robot->radius;
}

void scan_take(struct scan *scan, const wend_sensor_frame *frame, const wend_robot *robot,
               uint32_t wanted)
{
    wend_view view = wend_view_of((wend_pose){0}, frame->mount);
    uint64_t sectors = wanted < frame->width ? wanted : frame->width;
    scan->origin = (wend_point){view.origin.x, view.origin.y};
    scan->count = 0;
    for (uint64_t sector = 0; sector < sectors; sector++) {
        uint32_t end = (uint32_t)((sector + 1) * frame->width / sectors);
        for (uint32_t beam = (uint32_t)(sector * frame->width / sectors); beam < end; beam++) {
            wend_vector seen;
            if (!wend_return_at(frame, beam, 0, &seen))
                continue;
            seen = wend_along(view.origin, wend_view_turn(&view, seen), 1);
            wend_point point = {seen.x, seen.y};
            if (!is_on_robot(robot, point)) {
                scan->returns[scan->count++] = point;
                break;
            }
        }
    }
}

struct fit scan_fit(const struct scan *scan, const struct field *field, wend_pose pose,
                    double tolerance_m)
{
    wend_frame frame = wend_frame_of(pose);
    wend_point from = wend_out_of(frame, scan->origin);
    uint32_t on = 0, behind = 0;
    for (uint32_t i = 0; i < scan->count; i++) {
        wend_point to = wend_out_of(frame, scan->returns[i]);
        double range = wend_distance(from, to);
        if (field_distance(field, to) <= tolerance_m) {
            on++;
        } else if (range > tolerance_m) {
            wend_point direction = {(to.x - from.x) / range, (to.y - from.y) / range};
            behind += field_blocks(field, from, direction, range - tolerance_m);
        }
    }
    return (struct fit){on < FEWEST_RETURNS ? 0 : (double)on / scan->count,
                        behind < FEWEST_RETURNS ? 0 : (double)behind / (on + behind)};
}

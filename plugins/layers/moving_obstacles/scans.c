#include "scans.h"

#include <stdlib.h>
#include <string.h>
#include <wend/kit/memory.h>

/* The history then spans about a second. */
static const double SCAN_SPACING_S = 0.19;

/* Noise in ranges and poses can make a still thing seem to shift this far, along the beams and
 * across them. */
static const double DEPTH_SLACK_M = 0.1;
static const double SIDE_SLACK_M = 0.04;

static bool runs_past(const wend_sensor_frame *frame, uint32_t beam, double range)
{
    return wend_reading(frame, beam) > range + DEPTH_SLACK_M;
}

bool scan_sees_through(const struct scan *scan, wend_point point)
{
    const wend_sensor_frame *frame = &scan->frame;
    wend_vector seen =
        wend_view_into(&scan->view, (wend_vector){point.x, point.y, scan->view.origin.z});
    double range = wend_norm(seen.x, seen.y);
    if (range <= frame->min_range + SIDE_SLACK_M || range + DEPTH_SLACK_M >= frame->max_range)
        return false;
    double bearing = atan2(seen.y, seen.x);
    double spread = copysign(SIDE_SLACK_M / range, frame->angle_step);
    uint32_t first[2], last[2];
    if (!wend_beams_beside(frame, bearing - spread, first) ||
        !wend_beams_beside(frame, bearing + spread, last))
        return false;
    for (uint32_t beam = first[0]; beam != last[1]; beam = (beam + 1) % frame->width)
        if (!runs_past(frame, beam, range))
            return false;
    return runs_past(frame, last[1], range);
}

bool history_saw_through(const struct history *history, wend_point point)
{
    for (uint64_t i = 0; i < history->count && i < SCANS_KEPT; i++)
        if (scan_sees_through(&history->kept[i].scan, point))
            return true;
    return false;
}

bool history_add(struct history *history, const struct scan *scan)
{
    const struct kept_scan *last =
        history->count ? &history->kept[(history->count - 1) % SCANS_KEPT] : NULL;
    if (last && scan->frame.stamp - last->scan.frame.stamp < SCAN_SPACING_S)
        return true;
    struct kept_scan *kept = &history->kept[history->count % SCANS_KEPT];
    if (!WEND_RESERVE(kept->ranges, kept->capacity, scan->frame.width))
        return false;
    memcpy(kept->ranges, scan->frame.values, scan->frame.width * sizeof *kept->ranges);
    kept->scan = *scan;
    kept->scan.frame.values = kept->ranges;
    kept->scan.frame.sensor = NULL;
    history->count++;
    return true;
}

void history_free(struct history *history)
{
    for (size_t i = 0; i < SCANS_KEPT; i++)
        free(history->kept[i].ranges);
}

#include "host/drive/frames.h"

#include <wend/kit/limits.h>

/* How far ahead of the driver's own clock a stamp may be. */
static const double CLOCK_SLACK_S = 0.1;

/* A full turn, and a little for lidars whose last beams overlap their first. */
static const double WIDEST_SWEEP = 2.1 * WEND_PI;

bool stamp_is_plausible(double stamp, double now)
{
    return isfinite(stamp) && stamp <= now + CLOCK_SLACK_S;
}

static const char *scan_fault(const wend_sensor_frame *scan)
{
    if (scan->angle_step == 0 && scan->width > 1)
        return "has beams, and no angle_step";
    if (!isfinite(scan->first_angle) ||
        !(fabs(scan->angle_step) * (scan->width - 1) <= WIDEST_SWEEP))
        return "has angles that are not finite, or that span more than a turn";
    return NULL;
}

static const char *grid_fault(const wend_sensor_frame *grid)
{
    if (!(grid->resolution >= WEND_FINEST_RESOLUTION_M &&
          grid->resolution <= WEND_COARSEST_RESOLUTION_M))
        return "has a resolution that no map may have";
    if (!(fabs(grid->origin.x) + fabs(grid->origin.y) <= WEND_FARTHEST_M) ||
        !isfinite(grid->origin.yaw))
        return "has an origin that is not finite, or too far from zero";
    return NULL;
}

static const char *fault_for_its_kind(const wend_sensor_frame *frame)
{
    switch (frame->kind) {
    case WEND_SENSOR_SCAN:
        return scan_fault(frame);
    case WEND_SENSOR_CLOUD:
        return NULL;
    case WEND_SENSOR_DEPTH:
        if (frame->focal_x > 0 && frame->focal_y > 0 &&
            isfinite(frame->focal_x + frame->focal_y + frame->pixel_x + frame->pixel_y))
            return NULL;
        return "needs focal lengths above zero, and a finite principal point";
    case WEND_SENSOR_RANGE:
        if (frame->width == 1 && frame->cone_angle >= 0 && frame->cone_angle <= WEND_PI)
            return NULL;
        return "needs one range, and a cone_angle from 0 to pi";
    default:
        return "is of a kind that does not exist";
    }
}

const char *frame_fault(const wend_sensor_frame *frame, double now)
{
    const wend_mount *mount = &frame->mount;
    if (frame->width == 0 ? frame->kind != WEND_SENSOR_CLOUD : !frame->values)
        return "has no values";
    if (!frame_is_readable(frame))
        return "has no sensor's name, or too many values";
    bool has_rows = frame->kind == WEND_SENSOR_DEPTH || frame->kind == WEND_SENSOR_GRID;
    if (frame->height == 0 || (frame->height > 1 && !has_rows))
        return "must be 1 high, or more if it is a depth image or a grid";
    if (frame->kind == WEND_SENSOR_GRID)
        return grid_fault(frame);
    if (!stamp_is_plausible(frame->stamp, now))
        return "has a stamp that is not finite, or is ahead of the driver's clock";
    if (!isfinite(mount->x + mount->y + mount->z + mount->roll + mount->pitch + mount->yaw))
        return "has a mount that is not finite";
    if (!(frame->min_range >= 0 && frame->max_range > frame->min_range &&
          isfinite(frame->max_range)))
        return "needs a min_range of 0 or more, and a finite max_range above it";
    return fault_for_its_kind(frame);
}

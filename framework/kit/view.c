#include <wend/kit/view.h>

/* The cosine of one degree. */
static const double LEVEL_COSINE = 0.99985;

wend_view wend_view_of(wend_pose robot, wend_mount mount)
{
    wend_point at = wend_out_of(wend_frame_of(robot), (wend_point){mount.x, mount.y});
    double yaw = robot.yaw + mount.yaw;
    wend_vector ahead = {cos(yaw), sin(yaw), 0}, beside = {-ahead.y, ahead.x, 0}, zero = {0};
    wend_vector forward =
        wend_along((wend_vector){0, 0, -sin(mount.pitch)}, ahead, cos(mount.pitch));
    wend_vector above = wend_along((wend_vector){0, 0, cos(mount.pitch)}, ahead, sin(mount.pitch));
    return (wend_view){
        .origin = {at.x, at.y, robot.z + mount.z},
        .forward = forward,
        .left = wend_along(wend_along(zero, beside, cos(mount.roll)), above, sin(mount.roll)),
        .up = wend_along(wend_along(zero, above, cos(mount.roll)), beside, -sin(mount.roll)),
    };
}

bool wend_view_is_level(const wend_view *view)
{
    return fabs(view->up.z) >= LEVEL_COSINE;
}

bool wend_return_at(const wend_sensor_frame *frame, uint32_t column, uint32_t row,
                    wend_vector *point)
{
    size_t index = (size_t)row * frame->width + column;
    if (frame->kind == WEND_SENSOR_CLOUD) {
        const float *values = frame->values + 3 * index;
        *point = (wend_vector){values[0], values[1], values[2]};
        double range = sqrt(wend_dot(*point, *point));
        return range > 0 && range >= frame->min_range && range < frame->max_range;
    }
    double reading = wend_reading(frame, index);
    if (!(isfinite(reading) && reading > 0))
        return false;
    wend_vector way = {1, 0, 0};
    if (frame->kind == WEND_SENSOR_DEPTH) {
        way = wend_pixel_way(frame, column, row);
    } else if (frame->kind == WEND_SENSOR_SCAN) {
        double angle = frame->first_angle + column * frame->angle_step;
        way = (wend_vector){cos(angle), sin(angle), 0};
    }
    *point = wend_along((wend_vector){0}, way, reading);
    return true;
}

bool wend_beams_beside(const wend_sensor_frame *scan, double bearing, uint32_t beams[2])
{
    const double rounding = 1e-4; /* of a beam's index */
    if (scan->width < 2) {
        beams[0] = beams[1] = 0;
        return fabs(wend_wrap(bearing - scan->first_angle)) < rounding;
    }
    double last = scan->width - 1;
    double index = wend_wrap(bearing - scan->first_angle) / scan->angle_step;
    if (index < -rounding)
        index += 2 * WEND_PI / fabs(scan->angle_step);
    bool closes_circle = wend_scan_closes_circle(scan);
    if (!(index <= last + rounding) && !closes_circle)
        return false;
    beams[0] = (uint32_t)wend_clamp(index, 0, closes_circle ? last : last - 1);
    beams[1] = beams[0] + 1 < scan->width ? beams[0] + 1 : 0;
    return true;
}

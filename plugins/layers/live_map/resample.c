#include "resample.h"

/* A smaller share of a cell is no overlap. Grids that are meant to line up then do, though their
 * cell size was sent as a float. */
static const double SLIVER = 0.01;

struct overlay overlay_of(const wend_sensor_frame *frame, const wend_grid *world,
                          struct thresholds thresholds)
{
    wend_pose origin = wend_relative(world->origin, frame->origin);
    wend_frame place = wend_frame_of(origin);
    wend_point first = wend_into(place, wend_cell_centre(world, 0, 0));
    double cells = world->resolution / frame->resolution;
    wend_point step = {cells * cos(origin.yaw), -cells * sin(origin.yaw)};
    struct overlay overlay = {
        .frame = frame,
        .thresholds = thresholds,
        .bounds = {wend_position(origin), wend_position(origin)},
        .first = {first.x / frame->resolution, first.y / frame->resolution},
        .step = step,
        .reach = (fabs(step.x) + fabs(step.y)) / 2 - SLIVER * wend_min(cells, 1),
    };
    double width = frame->width * frame->resolution, height = frame->height * frame->resolution;
    const wend_point corners[] = {{width, 0}, {width, height}, {0, height}};
    for (int i = 0; i < 3; i++)
        overlay.bounds = wend_box_with(overlay.bounds, wend_out_of(place, corners[i]));
    return overlay;
}

static uint8_t occupancy_of(struct thresholds thresholds, double worst, bool is_unknown)
{
    if (worst > thresholds.occupied_above)
        return WEND_OCCUPANCY_FULL;
    if (is_unknown)
        return WEND_OCCUPANCY_UNKNOWN;
    return worst < thresholds.free_below ? WEND_OCCUPANCY_FREE
                                         : (uint8_t)(worst * (WEND_OCCUPANCY_FULL - 1));
}

/* `box` is in the frame's cells. */
static uint8_t worst_under(const struct overlay *overlay, wend_box box)
{
    const wend_sensor_frame *frame = overlay->frame;
    double width = frame->width, height = frame->height;
    if (box.max.x < 0 || box.max.y < 0 || box.min.x >= width || box.min.y >= height)
        return WEND_OCCUPANCY_UNKNOWN;
    bool is_unknown = box.min.x < 0 || box.min.y < 0 || box.max.x >= width || box.max.y >= height;
    if (is_unknown)
        box = (wend_box){{wend_max(box.min.x, 0), wend_max(box.min.y, 0)},
                         {wend_min(box.max.x, width - 1), wend_min(box.max.y, height - 1)}};
    float worst = 0;
    for (int32_t y = (int32_t)box.min.y; y <= (int32_t)box.max.y; y++) {
        const float *row = frame->values + (size_t)y * frame->width;
        for (int32_t x = (int32_t)box.min.x; x <= (int32_t)box.max.x; x++) {
            is_unknown |= !(row[x] >= 0);
            worst = row[x] > worst ? row[x] : worst;
        }
    }
    return occupancy_of(overlay->thresholds, worst, is_unknown);
}

void overlay_row(const struct overlay *overlay, int32_t x0, int32_t x1, int32_t y,
                 uint8_t *occupancy)
{
    wend_point step = overlay->step;
    wend_point start = {overlay->first.x - y * step.y, overlay->first.y + y * step.x};
    for (int32_t x = x0; x < x1; x++) {
        wend_point centre = {start.x + x * step.x, start.y + x * step.y};
        occupancy[x - x0] =
            worst_under(overlay, wend_box_grown((wend_box){centre, centre}, overlay->reach));
    }
}

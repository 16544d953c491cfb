#include "sight.h"

#include "bearing.h"

#include <string.h>

/* The rings of a 3D lidar may be this many rows of the panorama apart. */
enum { RING_ROWS = 3 };

/* Two readings of one surface are averaged, since the lesser of them would be biased. */
static double blend(const struct sight *sight, double a, double b)
{
    if (isnan(a) || isnan(b))
        return NAN;
    return fabs(a - b) < sight->agreement ? (a + b) / 2 : wend_min(a, b);
}

static double length_of(const wend_sensor_frame *frame, size_t index)
{
    double reading = wend_reading(frame, index);
    return isinf(reading) ? frame->max_range : reading;
}

/* Fits a line to the three nearest beams, which averages their noise and holds on a slanting
 * surface too. NaN unless they have met one surface. */
static double fit_beams(const struct sight *sight, uint32_t beam, double bearing)
{
    const wend_sensor_frame *scan = sight->frame;
    double offset =
        wend_wrap(bearing - scan->first_angle - beam * scan->angle_step) / scan->angle_step;
    uint32_t last = scan->width - 1, middle = offset < 0.5 ? beam : beam < last ? beam + 1 : 0;
    if ((middle == 0 || middle == last) && !wend_scan_closes_circle(scan))
        return NAN;
    double before = length_of(scan, middle > 0 ? middle - 1 : last), at = length_of(scan, middle);
    double after = length_of(scan, middle < last ? middle + 1 : 0);
    if (!(fabs((before + after) / 2 - at) < sight->agreement))
        return NAN;
    return (before + at + after) / 3 + (offset < 0.5 ? offset : offset - 1) * (after - before) / 2;
}

static double along_scan(const struct sight *sight, wend_vector point)
{
    uint32_t beams[2];
    double bearing = bearing_of(point.x, point.y);
    if (fabs(point.z) > sight->thickness || !wend_beams_beside(sight->frame, bearing, beams))
        return NAN;
    double fitted = sight->frame->width > 2 ? fit_beams(sight, beams[0], bearing) : NAN;
    return isnan(fitted)
               ? blend(sight, length_of(sight->frame, beams[0]), length_of(sight->frame, beams[1]))
               : fitted;
}

static double along_cone(const struct sight *sight, wend_vector point)
{
    double off_axis = atan2(wend_max(wend_norm(point.y, point.z) - sight->thickness, 0), point.x);
    return off_axis <= sight->frame->cone_angle / 2 ? length_of(sight->frame, 0) : NAN;
}

static double along_image(const struct sight *sight, wend_vector point)
{
    const wend_sensor_frame *image = sight->frame;
    if (point.x <= 0)
        return NAN;
    double column = image->pixel_x - image->focal_x * point.y / point.x;
    double row = image->pixel_y - image->focal_y * point.z / point.x;
    if (!(column > -0.5 && column < image->width - 0.5 && row > -0.5 && row < image->height - 0.5))
        return NAN;
    size_t left = (size_t)column, right = (size_t)wend_min(ceil(column), image->width - 1);
    size_t top = (size_t)row * image->width;
    size_t bottom = (size_t)wend_min(ceil(row), image->height - 1) * image->width;
    double upper = blend(sight, length_of(image, top + left), length_of(image, top + right));
    double lower = blend(sight, length_of(image, bottom + left), length_of(image, bottom + right));
    return blend(sight, upper, lower) * sqrt(wend_dot(point, point)) / point.x;
}

struct direction {
    int32_t column, row;
    float elevation;
};

static struct direction direction_of(wend_vector point)
{
    double elevation = atan2(point.z, wend_norm(point.x, point.y));
    double column = (atan2(point.y, point.x) / (2 * WEND_PI) + 0.5) * PANORAMA_COLUMNS;
    double row = (elevation / WEND_PI + 0.5) * PANORAMA_ROWS;
    return (struct direction){wend_clamp_int((int32_t)column, 0, PANORAMA_COLUMNS - 1),
                              wend_clamp_int((int32_t)row, 0, PANORAMA_ROWS - 1), (float)elevation};
}

/* The range of the first return above (1) or below (-1) a direction, or NaN. */
static double next_return(const struct panorama *panorama, struct direction from, int32_t side)
{
    const float rounding = 1e-4F;
    /* A return at the very same elevation may have been rounded into the row behind. */
    for (int32_t i = -1; i <= RING_ROWS; i++) {
        int32_t row = wend_clamp_int(from.row + i * side, 0, PANORAMA_ROWS - 1);
        struct nearest_return found = panorama->pixels[from.column][row];
        if (found.range > 0 && (found.elevation - from.elevation) * (float)side >= -rounding)
            return found.range;
    }
    return NAN;
}

/* A ray that passes over a point proves nothing without one beneath it. The one above may be
 * missing, since a cloud leaves out the rays that met nothing. */
static double along_cloud(const struct sight *sight, wend_vector point)
{
    struct direction direction = direction_of(point);
    double below = next_return(sight->panorama, direction, -1);
    double above = next_return(sight->panorama, direction, 1);
    return isnan(above) ? below : blend(sight, below, above);
}

void sight_prepare(struct sight *sight)
{
    if (sight->frame->kind != WEND_SENSOR_CLOUD)
        return;
    memset(sight->panorama, 0, sizeof *sight->panorama);
    for (uint32_t i = 0; i < sight->frame->width; i++) {
        wend_vector point;
        if (!wend_return_at(sight->frame, i, 0, &point))
            continue;
        struct direction direction = direction_of(point);
        struct nearest_return *pixel = &sight->panorama->pixels[direction.column][direction.row];
        float range = (float)sqrt(wend_dot(point, point));
        if (pixel->range == 0 || range < pixel->range)
            *pixel = (struct nearest_return){range, direction.elevation};
    }
}

double sight_towards(const struct sight *sight, wend_vector point)
{
    switch (sight->frame->kind) {
    case WEND_SENSOR_SCAN:
        return along_scan(sight, point);
    case WEND_SENSOR_CLOUD:
        return along_cloud(sight, point);
    case WEND_SENSOR_DEPTH:
        return along_image(sight, point);
    default:
        return along_cone(sight, point);
    }
}

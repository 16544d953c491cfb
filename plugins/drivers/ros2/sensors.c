#include "sensors.h"

#include <string.h>
#include <wend/kit/geometry.h>
#include <wend/kit/limits.h>
#include <wend/kit/memory.h>

/* PointField's datatypes. */
enum { FLOAT32 = 7, FLOAT64 = 8 };

enum { MAX_RETURNS = 1 << 22, MAX_GRID_CELLS = 1 << 24 };

/* Some lidars overlap their own start by a few beams. */
static const double WIDEST_SCAN = 2.1 * WEND_PI;

static const double LONGEST_SWEEP_S = 1;

/* In ROS a finite reading outside the limits is void. Only +infinity means open space. */
static float range_of(const ros_LaserScan *scan, uint32_t beam)
{
    float range = scan->ranges._buffer[beam];
    return range == INFINITY || (range >= scan->range_min && range <= scan->range_max) ? range
                                                                                       : NAN;
}

const char *read_scan(const ros_LaserScan *scan, struct reading *reading)
{
    uint32_t count = scan->ranges._length;
    if (count == 0 || count > MAX_RETURNS)
        return "it has no ranges, or too many";
    double span = fabs((double)scan->angle_increment) * (count - 1);
    if (!isfinite(scan->angle_min) || !(span <= WIDEST_SCAN) || (span == 0 && count > 1))
        return "its angles are not finite, do not advance, or go round more than once";
    if (!(scan->range_min >= 0 && scan->range_max > scan->range_min && isfinite(scan->range_max)))
        return "its range_min and range_max are not finite and in order";
    if (!WEND_RESERVE(reading->values, reading->capacity, count))
        return "memory ran out";
    for (uint32_t i = 0; i < count; i++)
        reading->values[i] = range_of(scan, i);

    /* The header stamps the first beam. The middle one stands best for them all. */
    double sweep = (double)scan->time_increment * (count - 1);
    reading->frame = (wend_sensor_frame){
        .size = sizeof reading->frame,
        .kind = WEND_SENSOR_SCAN,
        .stamp = sweep > 0 && sweep < LONGEST_SWEEP_S ? sweep / 2 : 0,
        .values = reading->values,
        .width = count,
        .height = 1,
        .min_range = scan->range_min,
        .max_range = scan->range_max,
        .first_angle = scan->angle_min,
        .angle_step = scan->angle_increment,
    };
    return NULL;
}

static const ros_PointField *find_axis(const ros_PointCloud2 *cloud, const char *name)
{
    for (uint32_t i = 0; i < cloud->fields._length; i++) {
        const ros_PointField *field = &cloud->fields._buffer[i];
        uint64_t size = field->datatype == FLOAT32 ? 4 : 8;
        if (strcmp(field->name, name) == 0 &&
            (field->datatype == FLOAT32 || field->datatype == FLOAT64) &&
            field->offset + size <= cloud->point_step)
            return field;
    }
    return NULL;
}

static double coordinate(const uint8_t *point, const ros_PointField *field, bool is_swapped)
{
    union {
        uint32_t narrow_bits;
        uint64_t wide_bits;
        float narrow;
        double wide;
    } value;
    if (field->datatype == FLOAT32) {
        memcpy(&value, point + field->offset, sizeof value.narrow);
        value.narrow_bits = is_swapped ? __builtin_bswap32(value.narrow_bits) : value.narrow_bits;
        return value.narrow;
    }
    memcpy(&value, point + field->offset, sizeof value.wide);
    value.wide_bits = is_swapped ? __builtin_bswap64(value.wide_bits) : value.wide_bits;
    return value.wide;
}

/* Leaves out what stands for no return: NaN, infinity, and the sensor's own origin. */
static uint32_t gather_points(const ros_PointCloud2 *cloud, const ros_PointField *const axes[3],
                              double range, float *values)
{
    bool is_swapped = cloud->is_bigendian != (__BYTE_ORDER__ == __ORDER_BIG_ENDIAN__);
    size_t count = 0;
    for (size_t row = 0; row < cloud->height; row++)
        for (size_t column = 0; column < cloud->width; column++) {
            const uint8_t *point =
                cloud->data._buffer + row * cloud->row_step + column * cloud->point_step;
            double at[3], square = 0;
            for (size_t axis = 0; axis < 3; axis++) {
                at[axis] = coordinate(point, axes[axis], is_swapped);
                square += at[axis] * at[axis];
            }
            if (!(square > 0 && square < range * range))
                continue;
            for (size_t axis = 0; axis < 3; axis++)
                values[3 * count + axis] = (float)at[axis];
            count++;
        }
    return (uint32_t)count;
}

const char *read_cloud(const ros_PointCloud2 *cloud, double range, struct reading *reading)
{
    const ros_PointField *const axes[] = {find_axis(cloud, "x"), find_axis(cloud, "y"),
                                          find_axis(cloud, "z")};
    uint64_t count = (uint64_t)cloud->width * cloud->height;
    uint64_t row_size = (uint64_t)cloud->width * cloud->point_step;
    if (count > MAX_RETURNS)
        return "it has too many points";
    if (count > 0 && (!axes[0] || !axes[1] || !axes[2]))
        return "its points do not hold x, y and z as FLOAT32 or FLOAT64";
    if (count > 0 && ((cloud->height > 1 && cloud->row_step < row_size) ||
                      (cloud->height - 1ULL) * cloud->row_step + row_size > cloud->data._length))
        return "its data is shorter than its width, height and steps say";
    if (!WEND_RESERVE(reading->values, reading->capacity, 3 * (size_t)count + 1))
        return "memory ran out";
    reading->frame = (wend_sensor_frame){
        .size = sizeof reading->frame,
        .kind = WEND_SENSOR_CLOUD,
        .values = reading->values,
        .width = count > 0 ? gather_points(cloud, axes, range, reading->values) : 0,
        .height = 1,
        .max_range = range,
    };
    return NULL;
}

const char *read_grid(const ros_OccupancyGrid *grid, struct reading *reading)
{
    uint64_t count = (uint64_t)grid->info.width * grid->info.height;
    double resolution = grid->info.resolution;
    if (count == 0 || count > MAX_GRID_CELLS)
        return "it has no cells, or too many";
    if (count != grid->data._length)
        return "its data is not as long as its width and height say";
    if (!(resolution >= WEND_FINEST_RESOLUTION_M && resolution <= WEND_COARSEST_RESOLUTION_M))
        return "its resolution is not one that a map may have";
    if (!WEND_RESERVE(reading->values, reading->capacity, (size_t)count))
        return "memory ran out";
    for (size_t i = 0; i < count; i++) {
        int8_t percent = grid->data._buffer[i];
        reading->values[i] = percent >= 0 && percent <= 100 ? (float)percent / 100 : NAN;
    }
    reading->frame = (wend_sensor_frame){
        .size = sizeof reading->frame,
        .kind = WEND_SENSOR_GRID,
        .values = reading->values,
        .width = grid->info.width,
        .height = grid->info.height,
        .resolution = resolution,
    };
    return NULL;
}

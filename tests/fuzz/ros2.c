/* Messages as Cyclone hands them over: each sequence is whole, and all else is as it was sent. */
#include "fuzz/fuzz.h"

#ifdef WEND_HAS_ROS2

#include "drivers/ros2/sensors.h"

#include <stdlib.h>
#include <string.h>

enum { FIELDS = 4, RANGE_M = 100 };

/* Beyond the input's end, zeros. */
static void take(wend_bytes *input, void *value, size_t size)
{
    size = size < input->size ? size : input->size;
    memcpy(value, input->data, size);
    *input = (wend_bytes){input->data + size, input->size - size};
}

#define TAKE(input, value) take(input, &(value), sizeof(value))

static const char *decode_scan(wend_bytes input, struct reading *reading)
{
    ros_LaserScan scan = {0};
    TAKE(&input, scan.angle_min);
    TAKE(&input, scan.angle_increment);
    TAKE(&input, scan.time_increment);
    TAKE(&input, scan.range_min);
    TAKE(&input, scan.range_max);
    scan.ranges._length = (uint32_t)(input.size / sizeof(float));
    scan.ranges._buffer = malloc(input.size ? input.size : 1);
    REQUIRE(scan.ranges._buffer);
    take(&input, scan.ranges._buffer, input.size);
    const char *fault = read_scan(&scan, reading);
    for (uint32_t i = 0; !fault && i < reading->frame.width; i++)
        REQUIRE(!(reading->values[i] < 0));
    free(scan.ranges._buffer);
    return fault;
}

static const char *decode_cloud(wend_bytes input, bool is_big_endian, struct reading *reading)
{
    char names[FIELDS][2] = {""};
    ros_PointField fields[FIELDS] = {0};
    ros_PointCloud2 cloud = {.fields = {FIELDS, FIELDS, fields}, .is_bigendian = is_big_endian};
    TAKE(&input, cloud.width);
    TAKE(&input, cloud.height);
    TAKE(&input, cloud.point_step);
    TAKE(&input, cloud.row_step);
    for (int i = 0; i < FIELDS; i++) {
        fields[i].name = names[i];
        TAKE(&input, names[i][0]);
        TAKE(&input, fields[i].datatype);
        TAKE(&input, fields[i].offset);
    }
    cloud.data._length = (uint32_t)input.size;
    cloud.data._buffer = malloc(input.size ? input.size : 1);
    REQUIRE(cloud.data._buffer);
    take(&input, cloud.data._buffer, input.size);
    const char *fault = read_cloud(&cloud, RANGE_M, reading);
    for (size_t i = 0; !fault && i < (size_t)3 * reading->frame.width; i++)
        REQUIRE(fabsf(reading->values[i]) <= RANGE_M);
    free(cloud.data._buffer);
    return fault;
}

static const char *decode_grid(wend_bytes input, struct reading *reading)
{
    ros_OccupancyGrid grid = {0};
    TAKE(&input, grid.info.width);
    TAKE(&input, grid.info.height);
    TAKE(&input, grid.info.resolution);
    grid.data._length = (uint32_t)input.size;
    grid.data._buffer = malloc(input.size ? input.size : 1);
    REQUIRE(grid.data._buffer);
    take(&input, grid.data._buffer, input.size);
    const char *fault = read_grid(&grid, reading);
    for (size_t i = 0; !fault && i < (size_t)reading->frame.width * reading->frame.height; i++)
        REQUIRE(!(reading->values[i] < 0 || reading->values[i] > 1));
    free(grid.data._buffer);
    return fault;
}

/* "s" for a scan, "g" for a grid, "b" for a big-endian cloud or else a little-endian one; then the
 * fields. */
wend_status fuzz_ros2_sensors(wend_bytes input, wend_error *error)
{
    char kind = 0;
    TAKE(&input, kind);
    struct reading reading = {0};
    const char *fault = kind == 's'   ? decode_scan(input, &reading)
                        : kind == 'g' ? decode_grid(input, &reading)
                                      : decode_cloud(input, kind == 'b', &reading);
    REQUIRE(fault || isfinite(reading.frame.stamp));
    free(reading.values);
    return fault ? wend_fail(error, WEND_INVALID, "%s", fault) : WEND_OK;
}

#else

wend_status fuzz_ros2_sensors(wend_bytes input, wend_error *error)
{
    (void)input;
    return wend_fail(error, WEND_UNSUPPORTED, "this was built without Cyclone DDS");
}

#endif

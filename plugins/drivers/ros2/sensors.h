/* From scans, point clouds and maps to sensor frames. */
#ifndef ROS2_SENSORS_H
#define ROS2_SENSORS_H

#include "messages.h"

#include <wend/sensor.h>

/* A frame, and the malloc'd values that it points to. Starts out zero. */
struct reading {
    wend_sensor_frame frame;
    float *values;
    size_t capacity;
};

/* Each fills in all of the frame but its name and mount, and makes its stamp the seconds from the
 * header's. It returns what is wrong with the message, or NULL. */
const char *read_scan(const ros_LaserScan *scan, struct reading *reading);
const char *read_cloud(const ros_PointCloud2 *cloud, double range, struct reading *reading);

/* Leaves out the origin too. */
const char *read_grid(const ros_OccupancyGrid *grid, struct reading *reading);

#endif

/* Well-formed messages, for tests to send or to spoil. */
#ifndef TESTS_ROS2_SAMPLES_H
#define TESTS_ROS2_SAMPLES_H

#include "link.h"
#include "support/support.h"
#include "transforms.h"

static inline void assert_pose(wend_pose pose, wend_pose expected)
{
    assert_near(wend_pose_distance(pose, expected), 0, 1e-6);
    assert_near(wend_wrap(pose.yaw - expected.yaw), 0, 1e-6);
}

static inline ros_Time at_time(double seconds)
{
    return (ros_Time){(int32_t)floor(seconds), (uint32_t)((seconds - floor(seconds)) * 1e9)};
}

static inline ros_TransformStamped joint(char *parent, char *child, wend_pose pose)
{
    return (ros_TransformStamped){{.frame_id = parent}, child, pose_to_ros(pose)};
}

static inline ros_Odometry odometry_at(double seconds, wend_pose pose)
{
    return (ros_Odometry){{at_time(seconds), "odom"}, "base_link", pose_to_ros(pose)};
}

static inline ros_LaserScan scan_of(float *ranges, uint32_t count)
{
    return (ros_LaserScan){.header.frame_id = "laser",
                           .angle_min = -1,
                           .angle_increment = 0.25F,
                           .range_min = 0.1F,
                           .range_max = 10,
                           .ranges = SEQUENCE(ranges, count)};
}

/* Three floats a point. */
static inline ros_PointCloud2 cloud_of(float *values, uint32_t count)
{
    static ros_PointField fields[] = {{"x", 0, 7, 1}, {"y", 4, 7, 1}, {"z", 8, 7, 1}};
    return (ros_PointCloud2){.header.frame_id = "laser",
                             .height = 1,
                             .width = count,
                             .fields = SEQUENCE(fields, 3),
                             .is_bigendian = __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__,
                             .point_step = 12,
                             .row_step = 12 * count,
                             .data = SEQUENCE((uint8_t *)values, 12 * count)};
}

#endif

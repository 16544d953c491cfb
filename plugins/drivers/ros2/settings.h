#ifndef ROS2_SETTINGS_H
#define ROS2_SETTINGS_H

#include <wend/parameter.h>

enum { DISCOVERY_ENVIRONMENT, DISCOVERY_LOCALHOST, DISCOVERY_SUBNET };
enum { STAMPS_ROBOT, STAMPS_SIMULATED, STAMPS_ARRIVAL };

/* The highest id whose ports fit into 16 bits. */
enum { MAX_DOMAIN_ID = 232 };

/* Of a topic or a frame, with its zero byte. */
enum { NAME_SIZE = 256 };

/* An empty name switches a topic off. */
struct topics {
    const char *cmd_vel, *odom;
    wend_list scans, clouds;
    const char *map;
    const char *tf, *tf_static, *clock;
    const char *goal_pose, *initialpose, *plan, *costmap;
};

struct settings {
    int32_t domain_id; /* negative for the environment's */
    int32_t discovery;
    const char *namespace;
    struct topics topics;
    wend_bool stamped_cmd_vel;
    int32_t clock;
    wend_bool reports_pose;
    const char *map_frame, *base_frame;
    double base_height;
    double transform_timeout;
    double cloud_range;
};

#endif

/* What each incoming message means. It runs on the listener's thread, and knows no network. */
#ifndef ROS2_INTAKE_H
#define ROS2_INTAKE_H

#include "sensors.h"
#include "situation.h"
#include "transforms.h"

struct intake {
    const struct settings *settings;
    const wend_robot *robot;
    double wall; /* when the message came */
    struct situation situation;
    struct tree tree;
    bool lacks_transform; /* whether that is what was wrong with the last message */
    wend_error fault;
};

/* Needs an intake that is all zero. */
void intake_start(struct intake *intake, const wend_setup *setup, double wall, double calendar);

/* Each returns what is wrong with the message, which holds until the next call, or NULL. */

/* The good transforms of a message are kept whatever the others are. */
const char *take_transforms(struct intake *intake, const ros_TFMessage *message, bool is_static);
const char *take_odometry(struct intake *intake, const ros_Odometry *message);

/* Gives a frame from sensors.h its mount and its place in time. */
const char *place_frame(struct intake *intake, const ros_Header *header, wend_sensor_frame *frame);

/* A pose from RViz, or the origin of a map, in the map frame. */
const char *place_pose(struct intake *intake, const ros_Header *header, const ros_Pose *given,
                       wend_pose *pose);

#endif

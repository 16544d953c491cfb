/* The tf tree, with the newest transform of each frame. A wend_view serves as a rigid transform. */
#ifndef ROS2_TRANSFORMS_H
#define ROS2_TRANSFORMS_H

#include "messages.h"
#include "settings.h"

#include <wend/kit/view.h>

/* False unless the numbers are finite and the quaternion has a direction. */
bool view_from_ros(const ros_Pose *pose, wend_view *view);
ros_Pose pose_to_ros(wend_pose pose);

wend_view view_compose(const wend_view *base, const wend_view *offset);
wend_pose view_to_pose(const wend_view *view);
wend_mount view_to_mount(const wend_view *view);

enum { MAX_FRAMES = 1024 };

/* Starts out zero. */
struct tree {
    struct tree_frame {
        char name[NAME_SIZE];
        const struct tree_frame *parent;
        wend_view place; /* in the parent */
        double expiry;
    } frames[MAX_FRAMES];
    uint32_t count;
};

/* Keeps a transform until `expiry`. Returns what is wrong with it, or NULL. */
const char *tree_set(struct tree *tree, const ros_TransformStamped *transform, double expiry);

/* Where `frame` lies in `base`. False if no chain of transforms joins them now. */
bool tree_look_up(const struct tree *tree, const char *base, const char *frame, double now,
                  wend_view *view);

#endif

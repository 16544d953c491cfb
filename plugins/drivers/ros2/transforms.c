#include "transforms.h"

#include "names.h"

#include <string.h>

static const wend_view IDENTITY = {.forward.x = 1, .left.y = 1, .up.z = 1};

/* Beyond any map, and far short of overflowing. */
static const double FARTHEST_M = 1e12;

bool view_from_ros(const ros_Pose *pose, wend_view *view)
{
    ros_Vector3 at = pose->position;
    ros_Quaternion q = pose->orientation;
    double square = q.x * q.x + q.y * q.y + q.z * q.z + q.w * q.w;
    if (!(square > 1e-6 && square < 1e6 && fabs(at.x) + fabs(at.y) + fabs(at.z) < FARTHEST_M))
        return false;
    double s = 2 / square;
    *view = (wend_view){
        .origin = {at.x, at.y, at.z},
        .forward = {1 - s * (q.y * q.y + q.z * q.z), s * (q.x * q.y + q.z * q.w),
                    s * (q.x * q.z - q.y * q.w)},
        .left = {s * (q.x * q.y - q.z * q.w), 1 - s * (q.x * q.x + q.z * q.z),
                 s * (q.y * q.z + q.x * q.w)},
        .up = {s * (q.x * q.z + q.y * q.w), s * (q.y * q.z - q.x * q.w),
               1 - s * (q.x * q.x + q.y * q.y)},
    };
    return true;
}

ros_Pose pose_to_ros(wend_pose pose)
{
    return (ros_Pose){{pose.x, pose.y, pose.z}, {0, 0, sin(pose.yaw / 2), cos(pose.yaw / 2)}};
}

wend_view view_compose(const wend_view *base, const wend_view *offset)
{
    return (wend_view){wend_along(base->origin, wend_view_turn(base, offset->origin), 1),
                       wend_view_turn(base, offset->forward), wend_view_turn(base, offset->left),
                       wend_view_turn(base, offset->up)};
}

static wend_view view_inverse(const wend_view *view)
{
    return (wend_view){wend_view_into(view, (wend_vector){0}),
                       {view->forward.x, view->left.x, view->up.x},
                       {view->forward.y, view->left.y, view->up.y},
                       {view->forward.z, view->left.z, view->up.z}};
}

wend_mount view_to_mount(const wend_view *view)
{
    /* Looking straight up or down, roll and yaw are one turn. */
    double level = wend_norm(view->forward.x, view->forward.y);
    bool is_upright = level < 1e-8;
    return (wend_mount){
        view->origin.x,
        view->origin.y,
        view->origin.z,
        .roll = is_upright ? 0 : atan2(view->left.z, view->up.z),
        .pitch = atan2(-view->forward.z, level),
        .yaw = is_upright ? atan2(-view->left.x, view->left.y)
                          : atan2(view->forward.y, view->forward.x),
    };
}

wend_pose view_to_pose(const wend_view *view)
{
    wend_mount mount = view_to_mount(view);
    return (wend_pose){mount.x, mount.y, mount.yaw, mount.z};
}

/* The count if there is none. */
static uint32_t find(const struct tree *tree, const char *name)
{
    uint32_t index = 0;
    while (index < tree->count && strcmp(tree->frames[index].name, name) != 0)
        index++;
    return index;
}

static struct tree_frame *enter(struct tree *tree, const char *name)
{
    uint32_t index = find(tree, name);
    if (index == MAX_FRAMES)
        return NULL;
    if (index == tree->count)
        snprintf(tree->frames[tree->count++].name, NAME_SIZE, "%s", name);
    return &tree->frames[index];
}

static bool descends_from(const struct tree_frame *frame, const struct tree_frame *ancestor)
{
    while (frame && frame != ancestor)
        frame = frame->parent;
    return frame != NULL;
}

static bool is_frame_name(const char *name)
{
    return name[0] && strlen(name) < NAME_SIZE;
}

const char *tree_set(struct tree *tree, const ros_TransformStamped *transform, double expiry)
{
    const char *parent_name = frame_name(transform->header.frame_id);
    const char *child_name = frame_name(transform->child_frame_id);
    wend_view place;
    if (!is_frame_name(parent_name) || !is_frame_name(child_name))
        return "a frame's name is empty or too long";
    if (!view_from_ros(&transform->transform, &place))
        return "a transform is not finite, or its quaternion is zero";
    struct tree_frame *parent = enter(tree, parent_name), *child = enter(tree, child_name);
    if (!parent || !child)
        return "there are too many frames";
    if (descends_from(parent, child))
        return "a transform would make a frame its own ancestor";
    child->parent = parent;
    child->place = place;
    child->expiry = expiry;
    return NULL;
}

static bool climb(const struct tree_frame *frame, const struct tree_frame *ancestor, double now,
                  wend_view *view)
{
    for (*view = IDENTITY; frame != ancestor; frame = frame->parent) {
        if (now > frame->expiry)
            return false;
        *view = view_compose(&frame->place, view);
    }
    return true;
}

bool tree_look_up(const struct tree *tree, const char *base, const char *frame, double now,
                  wend_view *view)
{
    *view = IDENTITY;
    if (strcmp(frame_name(base), frame_name(frame)) == 0)
        return true;
    uint32_t from = find(tree, frame_name(base)), to = find(tree, frame_name(frame));
    if (from == tree->count || to == tree->count)
        return false;
    const struct tree_frame *fork = &tree->frames[from];
    while (fork && !descends_from(&tree->frames[to], fork))
        fork = fork->parent;
    wend_view base_in_fork, frame_in_fork;
    if (!fork || !climb(&tree->frames[from], fork, now, &base_in_fork) ||
        !climb(&tree->frames[to], fork, now, &frame_in_fork))
        return false;
    wend_view fork_in_base = view_inverse(&base_in_fork);
    *view = view_compose(&fork_in_base, &frame_in_fork);
    return true;
}

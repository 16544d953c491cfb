#include "intake.h"

#include "names.h"

#include <string.h>

/* Odometry has jumped if it moves this much farther than the robot could at twice its limits. */
static const double JUMP_M = 0.5, JUMP_RAD = 0.5;

static const char BAD_POSE[] = "its pose is not finite, or its quaternion is zero";

void intake_start(struct intake *intake, const wend_setup *setup, double wall, double calendar)
{
    const struct settings *settings = setup->settings;
    intake->settings = settings;
    intake->robot = setup->robot;
    intake->situation.clock = clock_start(settings->clock, wall, calendar);
    bool is_named = settings->base_frame[0] || settings->topics.odom[0];
    snprintf(intake->situation.base_frame, NAME_SIZE, "%s",
             is_named ? frame_name(settings->base_frame) : "base_link");
}

static double now_of(const struct intake *intake)
{
    return clock_now(&intake->situation.clock, intake->wall);
}

static const char *look_up(struct intake *intake, const char *base, const char *frame,
                           wend_view *view)
{
    if (tree_look_up(&intake->tree, base, frame, now_of(intake), view))
        return NULL;
    intake->lacks_transform = true;
    wend_fail(&intake->fault, WEND_STALE_DATA, "tf has no current transform from \"%s\" to \"%s\"",
              base, frame);
    return intake->fault.text;
}

/* Transforms age from their arrival, because localizers date theirs ahead. */
const char *take_transforms(struct intake *intake, const ros_TFMessage *message, bool is_static)
{
    double expiry = is_static ? INFINITY : now_of(intake) + intake->settings->transform_timeout;
    const char *first_fault = NULL;
    for (uint32_t i = 0; i < message->transforms._length; i++) {
        const char *fault = tree_set(&intake->tree, &message->transforms._buffer[i], expiry);
        first_fault = first_fault ? first_fault : fault;
    }
    return first_fault;
}

/* The velocity of `base`, which is fixed in the frame that the twist is given in. */
static wend_twist twist_at(const ros_Twist *twist, const wend_view *base)
{
    wend_vector spin = {twist->angular.x, twist->angular.y, twist->angular.z}, arm = base->origin;
    wend_vector velocity = {twist->linear.x + spin.y * arm.z - spin.z * arm.y,
                            twist->linear.y + spin.z * arm.x - spin.x * arm.z,
                            twist->linear.z + spin.x * arm.y - spin.y * arm.x};
    return (wend_twist){wend_dot(velocity, base->forward), wend_dot(velocity, base->left),
                        wend_dot(spin, base->up)};
}

/* A base that restarts counts from zero again. The reported odometry carries on regardless. */
static wend_pose mend_jump(struct intake *intake, wend_pose raw, double stamp)
{
    struct situation *situation = &intake->situation;
    const wend_driver_report *last = &situation->report;
    const wend_robot *robot = intake->robot;
    wend_pose pose = wend_compose(situation->seam, raw);
    double time = 2 * wend_max(stamp - last->odometry_stamp, 0);
    double reach = JUMP_M + time * wend_max(robot->max_speed, robot->max_reverse_speed);
    bool has_jumped =
        wend_pose_distance(last->odometry, pose) > reach ||
        fabs(wend_wrap(pose.yaw - last->odometry.yaw)) > JUMP_RAD + time * robot->max_turn_rate;
    if (!(last->flags & WEND_REPORT_ODOMETRY) || !has_jumped)
        return pose;
    situation->seam = wend_compose(last->odometry, wend_relative(raw, (wend_pose){0}));
    situation->jumps++;
    return last->odometry;
}

static void report_pose(struct intake *intake, const wend_view *base_in_odom)
{
    wend_driver_report *report = &intake->situation.report;
    wend_view odom_in_map;
    if (!tree_look_up(&intake->tree, intake->settings->map_frame, intake->situation.odom_frame,
                      now_of(intake), &odom_in_map))
        return;
    wend_view base_in_map = view_compose(&odom_in_map, base_in_odom);
    report->flags |= WEND_REPORT_POSE;
    report->pose_stamp = report->odometry_stamp;
    report->pose = view_to_pose(&base_in_map);
}

const char *take_odometry(struct intake *intake, const ros_Odometry *message)
{
    struct situation *situation = &intake->situation;
    const char *child = message->child_frame_id[0] ? message->child_frame_id : "base_link";
    const char *base = intake->settings->base_frame[0] ? intake->settings->base_frame : child;
    wend_view child_in_odom, base_in_child;
    if (!view_from_ros(&message->pose, &child_in_odom))
        return BAD_POSE;
    const char *fault = look_up(intake, child, base, &base_in_child);
    if (fault)
        return fault;
    wend_twist velocity = twist_at(&message->twist, &base_in_child);
    if (!wend_twist_is_finite(velocity))
        return "its twist is not finite";
    double stamp;
    clock_follow(&situation->clock, message->header.stamp, intake->wall);
    fault = clock_place(&situation->clock, message->header.stamp, intake->wall, &stamp);
    if (fault)
        return fault;

    snprintf(situation->odom_frame, NAME_SIZE, "%s", frame_name(message->header.frame_id));
    snprintf(situation->base_frame, NAME_SIZE, "%s", frame_name(base));
    wend_view base_in_odom = view_compose(&child_in_odom, &base_in_child);
    situation->report.odometry = mend_jump(intake, view_to_pose(&base_in_odom), stamp);
    situation->report.odometry_stamp = stamp;
    situation->report.velocity = velocity;
    situation->report.flags |= WEND_REPORT_ODOMETRY;
    if (intake->settings->reports_pose)
        report_pose(intake, &base_in_odom);
    return NULL;
}

const char *place_frame(struct intake *intake, const ros_Header *header, wend_sensor_frame *frame)
{
    const struct situation *situation = &intake->situation;
    const char *sensor = frame_name(header->frame_id);
    if (!sensor[0])
        return "it names no frame";
    if (strcmp(sensor, situation->odom_frame) == 0 ||
        strcmp(sensor, frame_name(intake->settings->map_frame)) == 0)
        return "it is in a fixed frame, which does not tell where the sensor looked from";
    wend_view view;
    double stamp;
    const char *fault = look_up(intake, situation->base_frame, sensor, &view);
    if (!fault)
        fault = clock_place(&situation->clock, header->stamp, intake->wall, &stamp);
    if (fault)
        return fault;
    frame->stamp = wend_min(stamp + frame->stamp, now_of(intake));
    frame->mount = view_to_mount(&view);
    frame->mount.z += intake->settings->base_height;
    return NULL;
}

/* The stamp is left aside: it comes from the operator's machine. */
const char *place_pose(struct intake *intake, const ros_Header *header, const ros_Pose *given,
                       wend_pose *pose)
{
    const char *map = intake->settings->map_frame;
    wend_view in_frame, frame_in_map;
    if (!view_from_ros(given, &in_frame))
        return BAD_POSE;
    const char *fault =
        look_up(intake, map, header->frame_id[0] ? header->frame_id : map, &frame_in_map);
    if (fault)
        return fault;
    wend_view in_map = view_compose(&frame_in_map, &in_frame);
    *pose = view_to_pose(&in_map);
    return NULL;
}

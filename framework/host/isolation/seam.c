#include "host/isolation/seam.h"

#include <wend/kit/dynamics.h>
#include <wend/kit/geometry.h>

/* Beyond what the last velocity explains, in metres and in radians. */
static const double SLACK = 0.1;

/* Odometry this near zero after a restart has started over, even if it could have got there. */
static const double NEAR_ZERO = 0.02;

void seam_tear(struct seam *seam)
{
    seam->is_time_torn = seam->has_time;
    seam->is_odometry_torn = seam->has_odometry;
}

/* Odometry that lives in the vehicle goes on where it was, and knows how far braking took it. */
static bool has_carried_on(const struct seam *seam, wend_pose odometry, double now)
{
    double gap = now - seam->odometry_heard_at;
    return wend_pose_distance(odometry, seam->odometry) <=
               wend_twist_speed(seam->velocity) * gap + SLACK &&
           fabs(wend_wrap(odometry.yaw - seam->odometry.yaw)) <=
               fabs(seam->velocity.turn_rate) * gap + SLACK;
}

static wend_pose in_known_frame(const struct seam *seam, wend_pose odometry)
{
    const wend_pose *frame = &seam->odometry_frame;
    bool is_same = frame->x == 0 && frame->y == 0 && frame->yaw == 0 && frame->z == 0;
    return is_same ? odometry : wend_compose(*frame, odometry);
}

static bool join_odometry(struct seam *seam, wend_driver_report *report, double now)
{
    wend_pose own = report->odometry;
    bool is_near_zero = hypot(own.x, own.y) < NEAR_ZERO && fabs(own.yaw) < NEAR_ZERO;
    bool starts_over = seam->is_odometry_torn &&
                       (is_near_zero || !has_carried_on(seam, in_known_frame(seam, own), now));
    if (starts_over)
        seam->odometry_frame = wend_compose(seam->odometry, wend_relative(own, (wend_pose){0}));
    seam->odometry = report->odometry = in_known_frame(seam, own);
    seam->velocity = report->velocity;
    seam->odometry_heard_at = now;
    seam->has_odometry = true;
    seam->is_odometry_torn = false;
    return starts_over;
}

bool seam_join(struct seam *seam, wend_driver_report *report, double now)
{
    if (!isfinite(report->now))
        return false;
    if (seam->is_time_torn)
        seam->time_shift = seam->time + (now - seam->heard_at) - report->now;
    seam->time = report->now += seam->time_shift;
    report->odometry_stamp += seam->time_shift;
    report->pose_stamp += seam->time_shift;
    seam->heard_at = now;
    seam->has_time = true;
    seam->is_time_torn = false;
    return report->flags & WEND_REPORT_ODOMETRY && wend_pose_is_finite(report->odometry) &&
           wend_twist_is_finite(report->velocity) && join_odometry(seam, report, now);
}

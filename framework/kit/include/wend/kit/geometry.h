/* Points, poses and rectangles in the plane. The kit keeps no global state, so any thread may call
 * it, but one of its objects may be changed by only one thread at a time. */
#ifndef WEND_KIT_GEOMETRY_H
#define WEND_KIT_GEOMETRY_H

#include <math.h>
#include <stdbool.h>
#include <wend/world.h>

#define WEND_PI 3.14159265358979323846
#define WEND_SQRT2 1.41421356237309504880
#define WEND_COUNT(array) (sizeof(array) / sizeof((array)[0]))

/* Unlike fmin and fmax, these compile to one instruction. */
static inline double wend_min(double a, double b)
{
    return a < b ? a : b;
}

static inline double wend_max(double a, double b)
{
    return a > b ? a : b;
}

static inline double wend_clamp(double value, double low, double high)
{
    return wend_min(wend_max(value, low), high);
}

static inline int32_t wend_clamp_int(int32_t value, int32_t low, int32_t high)
{
    return value < low ? low : value > high ? high : value;
}

static inline int wend_sign(double value)
{
    return (value > 0) - (value < 0);
}

/* The same angle in [-pi, pi]. */
static inline double wend_wrap(double angle)
{
    if (fabs(angle) <= WEND_PI)
        return angle;
    if (fabs(angle) < 3 * WEND_PI)
        return angle - copysign(2 * WEND_PI, angle);
    return remainder(angle, 2 * WEND_PI);
}

/* Local coordinates cannot overflow, so this skips the care that makes hypot slow. */
static inline double wend_norm(double x, double y)
{
    return sqrt(x * x + y * y);
}

static inline double wend_distance(wend_point a, wend_point b)
{
    return wend_norm(b.x - a.x, b.y - a.y);
}

static inline wend_point wend_position(wend_pose pose)
{
    return (wend_point){pose.x, pose.y};
}

/* In the plane: z and yaw play no part. */
static inline double wend_pose_distance(wend_pose a, wend_pose b)
{
    return wend_norm(b.x - a.x, b.y - a.y);
}

static inline bool wend_pose_is_finite(wend_pose pose)
{
    return isfinite(pose.x) && isfinite(pose.y) && isfinite(pose.yaw) && isfinite(pose.z);
}

static inline bool wend_twist_is_finite(wend_twist twist)
{
    return isfinite(twist.speed) && isfinite(twist.lateral_speed) && isfinite(twist.turn_rate);
}

/* A pose with its trigonometry done, for moving many points. */
typedef struct wend_frame {
    double x, y, cos, sin;
} wend_frame;

static inline wend_frame wend_frame_of(wend_pose pose)
{
    return (wend_frame){pose.x, pose.y, cos(pose.yaw), sin(pose.yaw)};
}

/* From a point as seen from `frame` to where it lies in the frame that that is given in. */
static inline wend_point wend_out_of(wend_frame frame, wend_point point)
{
    return (wend_point){frame.x + frame.cos * point.x - frame.sin * point.y,
                        frame.y + frame.sin * point.x + frame.cos * point.y};
}

/* A point as seen from `frame`: the inverse of wend_out_of. */
static inline wend_point wend_into(wend_frame frame, wend_point point)
{
    double x = point.x - frame.x, y = point.y - frame.y;
    return (wend_point){frame.cos * x + frame.sin * y, frame.cos * y - frame.sin * x};
}

/* Where `offset`, given as seen from `base`, lies in the frame that `base` is given in. */
static inline wend_pose wend_compose(wend_pose base, wend_pose offset)
{
    wend_point at = wend_out_of(wend_frame_of(base), wend_position(offset));
    return (wend_pose){at.x, at.y, wend_wrap(base.yaw + offset.yaw), base.z + offset.z};
}

/* `pose` as seen from `base`: the inverse of wend_compose. */
static inline wend_pose wend_relative(wend_pose base, wend_pose pose)
{
    wend_point at = wend_into(wend_frame_of(base), wend_position(pose));
    return (wend_pose){at.x, at.y, wend_wrap(pose.yaw - base.yaw), pose.z - base.z};
}

/* Along the straight line, turning the short way round. */
static inline wend_pose wend_interpolate(wend_pose a, wend_pose b, double fraction)
{
    return (wend_pose){a.x + fraction * (b.x - a.x), a.y + fraction * (b.y - a.y),
                       wend_wrap(a.yaw + fraction * wend_wrap(b.yaw - a.yaw)),
                       a.z + fraction * (b.z - a.z)};
}

/* Where a mover will be, this long after it was at its `position`. */
static inline wend_point wend_mover_at(const wend_mover *mover, double seconds)
{
    return (wend_point){mover->position.x + seconds * mover->velocity.x,
                        mover->position.y + seconds * mover->velocity.y};
}

static inline wend_box wend_box_grown(wend_box box, double by)
{
    return (wend_box){{box.min.x - by, box.min.y - by}, {box.max.x + by, box.max.y + by}};
}

static inline wend_box wend_box_with(wend_box box, wend_point point)
{
    return (wend_box){{wend_min(box.min.x, point.x), wend_min(box.min.y, point.y)},
                      {wend_max(box.max.x, point.x), wend_max(box.max.y, point.y)}};
}

static inline bool wend_boxes_meet(wend_box a, wend_box b)
{
    return a.min.x <= b.max.x && b.min.x <= a.max.x && a.min.y <= b.max.y && b.min.y <= a.max.y;
}

#endif

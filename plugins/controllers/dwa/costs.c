#include "costs.h"

#include <wend/kit/collision.h>
#include <wend/kit/dynamics.h>

/* The aim lies this far along the course from wherever an arc ends, or as far as the body reaches.
 * Towards a stop it draws nearer, so that the robot is on the course by then. */
static const double AIM_AHEAD_M = 0.3;
static const double NEAREST_AIM_M = 0.1;

/* Getting round a blockage takes wider turns than following a path, so arcs last longer. */
static const double DETOUR_HOLD_FACTOR = 3;

/* Being this far from the course costs 1. Less counts while the course is blocked. */
static const double PATH_UNIT_M = 1;
static const double BLOCKED_PATH_SHARE = 0.2;

/* The line beyond an arc is probed in steps of at least this share of the clearance. */
static const double PROBE_STEP_SHARE = 0.5;

/* Touching a mover costs this many times as much as touching a wall, which braking can avoid. */
static const double MOVER_FACTOR = 2;

/* Where a pose stands to the course. */
struct fix {
    const wend_station *station;
    double along, left;
    double way, skew; /* the course's direction there, and the pose's yaw less the course's */
};

static struct fix fix_of(const wend_course *course, wend_pose pose, double along_before)
{
    struct fix fix = {.along = along_before};
    double ahead = 0;
    /* The first pass finds the nearest station, and the second measures from it. */
    for (int pass = 0; pass < 2; pass++) {
        uint32_t index = wend_station_index(course, fix.along);
        const wend_station *at = fix.station = &course->stations[index];
        wend_point seen =
            wend_into((wend_frame){at->x, at->y, at->way_x, at->way_y}, wend_position(pose));
        fix.along = index * course->spacing + seen.x;
        fix.left = seen.y;
        ahead = wend_clamp(seen.x, -course->spacing, course->spacing);
    }
    const wend_station *at = fix.station;
    fix.way = atan2f(at->way_y, at->way_x) + ahead * at->bend;
    fix.skew = wend_wrap(pose.yaw - atan2f(at->sin, at->cos) - ahead * at->turn);
    return fix;
}

static double bearing_of_aim(const struct outlook *outlook, wend_pose pose, struct fix fix)
{
    if (outlook->is_blocked)
        return atan2(outlook->beyond.y - pose.y, outlook->beyond.x - pose.x);
    double ahead = wend_clamp((outlook->dwa->course.stop - fix.along) / 2, NEAREST_AIM_M,
                              wend_max(AIM_AHEAD_M, outlook->dwa->body.lever));
    return fix.way - atan(fix.left / ahead);
}

/* The direction in which the robot moves, or would if it set off. */
static double travel_direction(const struct outlook *outlook, wend_pose pose, wend_twist velocity,
                               double aim)
{
    if (outlook->dwa->robot->drive != WEND_HOLONOMIC)
        return pose.yaw + (outlook->dwa->course.gear < 0 ? WEND_PI : 0);
    return wend_twist_speed(velocity) > 0 ? pose.yaw + atan2(velocity.lateral_speed, velocity.speed)
                                          : aim;
}

struct outlook outlook_of(const struct dwa *dwa, const wend_control_request *request)
{
    const wend_course *course = &dwa->course;
    struct outlook outlook = {dwa, request, .hold_time = dwa->settings->hold_time};
    wend_pose pose = {.yaw = request->pose.yaw};
    struct fix fix = fix_of(course, pose, course->here);
    double room = course->stop - fix.along, decel = dwa->settings->braking * dwa->robot->max_decel;
    double braking = wend_max(wend_stopping_speed(room, decel, request->period), WEND_CRAWL_SPEED);
    outlook.top_speed =
        wend_min(fix.station->speed, wend_max(room > 0 ? braking : 0, course->end_speed));

    /* A blockage that starts under the robot is a tight start, which the path leads out of. */
    outlook.is_blocked = course->blocked_from < course->count &&
                         (course->blocked_from > 0 || fabs(fix.left) > dwa->settings->clearance);
    if (outlook.is_blocked) {
        double along = course->blocked_until * course->spacing + dwa->body.reach + AIM_AHEAD_M;
        const wend_station *beyond = &course->stations[wend_station_index(course, along)];
        outlook.beyond = (wend_point){beyond->x, beyond->y};
        outlook.hold_time *= DETOUR_HOLD_FACTOR;
    }
    if (outlook.top_speed > 0)
        outlook.hold_time =
            wend_min(outlook.hold_time, wend_max(room / outlook.top_speed, 4 * request->period));

    double aim = bearing_of_aim(&outlook, pose, fix);
    double facing = cos(aim - travel_direction(&outlook, pose, (wend_twist){0}, aim));
    outlook.due_speed = outlook.top_speed * wend_max(facing, 0);
    return outlook;
}

/* Kept in its own frame, a holonomic robot's velocity would swing round as it spins. It keeps it
 * relative to the course instead. */
wend_twist velocity_kept(const struct outlook *outlook, wend_twist velocity, double seconds,
                         double turned)
{
    const wend_course *course = &outlook->dwa->course;
    if (outlook->dwa->robot->drive != WEND_HOLONOMIC)
        return velocity;
    double along = course->here + wend_twist_speed(outlook->request->last_command) * seconds;
    const wend_station *from = &course->stations[wend_station_index(course, course->here)];
    const wend_station *to = &course->stations[wend_station_index(course, along)];
    wend_point kept = {velocity.speed, velocity.lateral_speed};
    kept = wend_into((wend_frame){0, 0, from->way_x, from->way_y}, kept);
    kept = wend_out_of((wend_frame){0, 0, to->way_x, to->way_y}, kept);
    kept = wend_into(wend_frame_of((wend_pose){.yaw = turned}), kept);
    return (wend_twist){kept.x, kept.y, velocity.turn_rate};
}

struct arc arc_for(const struct outlook *outlook, wend_twist velocity)
{
    const wend_control_request *request = outlook->request;
    struct arc arc = {{{.yaw = request->pose.yaw}}, request->last_command};
    double seconds = outlook->hold_time / ARC_STEPS;
    for (int i = 0; i < ARC_STEPS; i++) {
        wend_twist before = arc.velocity;
        double turned = arc.poses[i].yaw + before.turn_rate * seconds - request->pose.yaw;
        wend_twist wanted = velocity_kept(outlook, velocity, (i + 1) * seconds, turned);
        wend_twist after = wend_ramp_twist(outlook->dwa->robot, before, wanted, seconds);
        arc.poses[i + 1] = wend_pose_after(arc.poses[i], wend_ramp_motion(before, after, seconds));
        arc.velocity = after;
    }
    return arc;
}

static double speed_cost(const struct outlook *outlook, const struct arc *arc)
{
    return fabs(outlook->due_speed - wend_twist_speed(arc->velocity)) /
           wend_max(outlook->top_speed, WEND_CRAWL_SPEED);
}

/* A holonomic robot answers both for where it goes and for where it faces. */
static double heading_cost(const struct outlook *outlook, const struct arc *arc, double astray,
                           struct fix fix)
{
    if (outlook->dwa->robot->drive != WEND_HOLONOMIC)
        return fabs(astray) / WEND_PI;
    double pace = wend_twist_speed(arc->velocity) / wend_max(outlook->top_speed, WEND_CRAWL_SPEED);
    return (wend_min(pace, 1) * fabs(astray) + fabs(fix.skew)) / WEND_PI;
}

static double room_at(const struct outlook *outlook, wend_frame frame)
{
    frame.x += outlook->request->pose.x;
    frame.y += outlook->request->pose.y;
    return wend_room(&(wend_collider){outlook->request->world, &outlook->dwa->body, 0}, frame);
}

/* 0 with the gap that is wanted, 1 with a whole clearance less, and rising on. */
static double crowding(double gap, double wanted, double clearance)
{
    double share = wend_max((wanted - gap) / clearance, 0);
    return share * share;
}

/* Look-ups understate the gap by centimetres, so near the course its exact gaps serve instead. Only
 * there is a tight course an excuse for less than the full clearance. */
static double crowding_on_arc(const struct outlook *outlook, const struct arc *arc,
                              const struct fix *fixes)
{
    const struct dwa *dwa = outlook->dwa;
    double clearance = dwa->settings->clearance, sum = 0, worst = 0;
    for (int i = 1; i <= ARC_STEPS; i++) {
        const wend_station *station = fixes[i].station;
        double deviation = fabs(fixes[i].left) + dwa->body.lever * fabs(fixes[i].skew);
        double astray = wend_max(deviation - dwa->course.slack, 0);
        double gap =
            wend_max(room_at(outlook, wend_frame_of(arc->poses[i])), station->gap - astray);
        double here = crowding(gap, wend_min(station->wanted_gap + astray, clearance), clearance);
        sum += here;
        worst = wend_max(worst, here);
    }
    /* The worst alone would not reward getting out, and the mean would forgive a clipped corner. */
    return worst + sum / ARC_STEPS;
}

/* Looks straight on from the arc's end, as far as the aim. The length does not depend on the speed,
 * so slowing down in front of an obstacle gains nothing and turning does. */
static double crowding_beyond_arc(const struct outlook *outlook, wend_pose end, double direction)
{
    double clearance = outlook->dwa->settings->clearance, worst = 0;
    double length = wend_distance(wend_position(end), outlook->beyond);
    wend_frame frame = wend_frame_of(end);
    wend_point way = {cos(direction), sin(direction)};
    for (double along = 0; along < length;) {
        frame.x = end.x + along * way.x;
        frame.y = end.y + along * way.y;
        double gap = wend_max(room_at(outlook, frame), 0);
        worst = wend_max(worst, crowding(gap, clearance, clearance) * (1 - along / length / 2));
        if (gap == 0)
            break;
        along += wend_max(gap - clearance, PROBE_STEP_SHARE * clearance);
    }
    return worst;
}

/* The least gap to a mover while the body goes straight on from `frame`, at time `from`. */
static double gap_to_mover(const wend_body *body, const wend_mover *mover, wend_frame frame,
                           wend_point velocity, double from, double seconds)
{
    wend_point start = wend_mover_at(mover, from);
    wend_point end = {start.x + (mover->velocity.x - velocity.x) * seconds,
                      start.y + (mover->velocity.y - velocity.y) * seconds};
    double least = INFINITY;
    for (uint32_t i = 0; i < body->disc_count; i++)
        least = wend_min(
            least, wend_segment_distance(start, end, wend_out_of(frame, body->cover[i].centre)));
    return least - body->cover[0].radius - mover->radius;
}

/* Along the arc and then straight on, to the horizon or the stop. The cost goes on rising with the
 * overlap, so that it shows the way out even when every candidate meets a mover. */
static double crowding_by_movers(const struct outlook *outlook, const struct arc *arc,
                                 double direction, double room)
{
    const struct dwa *dwa = outlook->dwa;
    double step = outlook->hold_time / ARC_STEPS, speed = wend_twist_speed(arc->velocity);
    double onward = wend_max(dwa->settings->horizon - outlook->hold_time, 0), least = INFINITY;
    onward = speed * onward > wend_max(room, 0) ? wend_max(room, 0) / speed : onward;
    wend_point velocity = {speed * cos(direction), speed * sin(direction)};
    for (int i = 1; i <= ARC_STEPS && dwa->course.mover_count > 0; i++) {
        wend_frame frame = wend_frame_of(arc->poses[i]);
        for (uint32_t index = 0; index < dwa->course.mover_count; index++)
            least = wend_min(least, gap_to_mover(&dwa->body, &dwa->course.movers[index], frame,
                                                 velocity, i * step, i == ARC_STEPS ? onward : 0));
    }
    double share = wend_max(1 - least / dwa->settings->mover_clearance, 0);
    return MOVER_FACTOR * share * share;
}

double cost_of(const struct outlook *outlook, const struct arc *arc, double bound)
{
    const wend_course *course = &outlook->dwa->course;
    const struct weights *weights = &outlook->dwa->settings->weights;
    double cost = weights->speed * speed_cost(outlook, arc);
    if (cost >= bound)
        return cost;

    struct fix fixes[ARC_STEPS + 1] = {{.along = course->here}};
    double off_path = 0;
    for (int i = 1; i <= ARC_STEPS; i++) {
        fixes[i] = fix_of(course, arc->poses[i], fixes[i - 1].along);
        off_path += fabs(fixes[i].left) / (ARC_STEPS * PATH_UNIT_M);
    }
    wend_pose end = arc->poses[ARC_STEPS];
    struct fix fix = fixes[ARC_STEPS];
    double aim = bearing_of_aim(outlook, end, fix);
    double direction = travel_direction(outlook, end, arc->velocity, aim);
    cost += weights->heading * heading_cost(outlook, arc, wend_wrap(direction - aim), fix);
    cost += weights->path * off_path * (outlook->is_blocked ? BLOCKED_PATH_SHARE : 1);
    if (cost >= bound)
        return cost;

    double crowded = crowding_on_arc(outlook, arc, fixes) +
                     crowding_by_movers(outlook, arc, direction, course->stop - fix.along);
    if (outlook->is_blocked)
        crowded += crowding_beyond_arc(outlook, end, direction);
    return cost + weights->clearance * crowded;
}

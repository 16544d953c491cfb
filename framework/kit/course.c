#include <wend/kit/collision.h>
#include <wend/kit/course.h>
#include <wend/kit/dynamics.h>
#include <wend/kit/grid.h>
#include <wend/kit/path.h>

/* Curvature is measured this far to either side, so that steering for a bend starts just early.
 * In tight places it is less. */
static const double BEND_WINDOW_M = 0.06;

/* The share of the turn rate that the course may use. The rest is for corrections. */
static const double TURNING_SHARE = 0.9;

/* The full clearance is wanted from this far before a blockage. */
static const double APPROACH_M = 0.5;

/* What following a path as well as can be still leaves, in place and in heading. */
static const double SLACK_M = 0.01;
static const double SLACK_RAD = 0.04;

/* A station's gap is found to within a 32nd of the clearance. */
enum { GAP_HALVINGS = 5 };

/* The stations in the making: their poses in the local frame, with yaws that do not wrap. */
struct survey {
    wend_course *course;
    const wend_robot *robot;
    const wend_body *body;
    const wend_control_request *request;
    wend_course_options options;
    wend_pose poses[WEND_MAX_STATIONS];
    double ways[WEND_MAX_STATIONS]; /* directions of travel, likewise */
};

/* A robot at rest has to be asked to move, and braking for a stop is left to the controller. */
static double timed_speed(const wend_state *from, double fraction)
{
    double before = wend_twist_speed(from[0].velocity), after = wend_twist_speed(from[1].velocity);
    if (after == 0)
        return before > 0 ? before : INFINITY;
    return wend_max(after, before + fraction * (after - before));
}

static void place_stations(struct survey *survey)
{
    const wend_control_request *request = survey->request;
    wend_course *course = survey->course;
    const wend_state *from = request->states, *last = from + request->next_stop - 1;
    double passed = 0;
    for (uint32_t i = 0; i < course->count; i++) {
        double along = i * course->spacing, length = wend_pose_distance(from->pose, from[1].pose);
        while (from < last && passed + length <= along) {
            passed += length;
            from++;
            length = wend_pose_distance(from->pose, from[1].pose);
        }
        double fraction = length > 0 ? wend_min((along - passed) / length, 1) : 1;
        wend_pose *pose = &survey->poses[i];
        *pose = wend_interpolate(from->pose, from[1].pose, fraction);
        if (i > 0)
            pose->yaw = pose[-1].yaw + wend_wrap(pose->yaw - pose[-1].yaw);
        bool is_timed = request->trajectory_flags & WEND_TRAJECTORY_TIMED;
        course->stations[i] = (wend_station){
            .x = (float)(pose->x - request->pose.x),
            .y = (float)(pose->y - request->pose.y),
            .cos = (float)cos(pose->yaw),
            .sin = (float)sin(pose->yaw),
            .speed = (float)(is_timed ? timed_speed(from, fraction) : INFINITY),
        };
    }
}

struct span {
    uint32_t first, last;
};

/* The stations within a distance of one, and at least its neighbours. */
static struct span span_round(const wend_course *course, uint32_t index, double distance)
{
    uint32_t side = (uint32_t)wend_clamp(round(distance / course->spacing), 1, course->count);
    return (struct span){index > side ? index - side : 0,
                         index + side < course->count ? index + side : course->count - 1};
}

static void find_directions(struct survey *survey)
{
    wend_course *course = survey->course;
    const wend_pose *poses = survey->poses;
    bool strafes = survey->robot->drive == WEND_HOLONOMIC;
    course->gear = !strafes && wend_arc_between(poses[0], poses[1]).forward < 0 ? -1 : 1;
    for (uint32_t i = 0; i < course->count; i++) {
        struct span near = span_round(course, i, 0);
        double way = poses[i].yaw + (course->gear < 0 ? WEND_PI : 0);
        if (strafes)
            way = atan2(poses[near.last].y - poses[near.first].y,
                        poses[near.last].x - poses[near.first].x);
        survey->ways[i] = i > 0 ? survey->ways[i - 1] + wend_wrap(way - survey->ways[i - 1]) : way;
        course->stations[i].way_x = (float)cos(way);
        course->stations[i].way_y = (float)sin(way);
    }
    for (uint32_t i = 0; i < course->count; i++) {
        double freedom = course->stations[i].wanted_gap / survey->options.clearance;
        struct span near = span_round(course, i, freedom * BEND_WINDOW_M);
        double length = (near.last - near.first) * course->spacing;
        wend_station *station = &course->stations[i];
        station->bend = (float)((survey->ways[near.last] - survey->ways[near.first]) / length);
        station->turn = (float)((poses[near.last].yaw - poses[near.first].yaw) / length);
    }
}

/* Dividing by a rate of zero gives infinity, which is no limit. */
static double speed_allowed(const struct survey *survey, uint32_t index, double share)
{
    const wend_robot *robot = survey->robot;
    const wend_station *stations = survey->course->stations, *at = &stations[index];
    double speed = wend_min(at->speed, survey->course->top_speed);
    speed = wend_min(
        speed, wend_speed_limit_at(survey->request->world, wend_position(survey->poses[index])));
    double backward = -(at->way_x * at->cos + at->way_y * at->sin);
    if (backward > 0 && robot->reverse)
        speed = wend_min(speed, robot->max_reverse_speed / backward);
    speed = wend_min(speed, TURNING_SHARE * robot->max_turn_rate / fabsf(at->turn));
    speed = wend_min(speed, sqrt(robot->max_lateral_accel / fabsf(at->bend)));

    /* A turn that is under way at the stop has to end there too. */
    double room = survey->course->stop - index * survey->course->spacing + survey->course->spacing;
    speed =
        wend_min(speed, wend_norm(sqrt(2 * share * robot->max_turn_accel * room / fabsf(at->turn)),
                                  survey->course->end_speed));

    /* Where the direction turns and the heading does not, the wheels must change speed. */
    speed = wend_min(speed, sqrt(share * robot->max_accel / fabsf(at->bend - at->turn)));
    struct span near = span_round(survey->course, index, BEND_WINDOW_M);
    double jump = fabsf(stations[near.last].turn - stations[near.first].turn);
    speed = wend_min(speed, sqrt(share * robot->max_turn_accel * WEND_BLEND_M / jump));

    /* While the turn rate catches up, the body's far end swings wide: by half the gap at most. */
    double gap = wend_min(stations[near.first].wanted_gap, stations[near.last].wanted_gap);
    if (gap >= (float)survey->options.clearance || jump == 0)
        return speed;
    double swing = wend_max(gap, WEND_SKIN_M) / survey->body->lever;
    return wend_min(speed, wend_max(sqrt(robot->max_turn_accel * swing) / jump, WEND_CRAWL_SPEED));
}

static void limit_speeds(const struct survey *survey)
{
    double braking = survey->options.braking;
    wend_course *course = survey->course;
    wend_station *stations = course->stations;
    double gain = 2 * braking * survey->robot->max_decel * course->spacing, speed = INFINITY;
    for (uint32_t i = course->count; i-- > 0;) {
        speed = wend_min(speed_allowed(survey, i, braking), sqrt(speed * speed + gain));
        stations[i].speed = (float)speed;
    }
    /* A command has to suit the place where it ends, too. */
    for (uint32_t i = 0; i < course->count; i++) {
        double lead = stations[i].speed * survey->request->period + course->spacing;
        for (uint32_t j = span_round(course, i, lead).last; j > i; j--)
            stations[i].speed = fminf(stations[i].speed, stations[j].speed);
    }
}

/* Far quicker than wend_gap, and never more than it. Where the footprint is not free, it
 * gives the deepest overlap that there could be. */
static double gap_at_least(const wend_world *world, const wend_body *body, wend_pose pose,
                           double limit)
{
    wend_frame frame = wend_frame_of(pose);
    if (wend_frame_is_free(&(wend_collider){world, body, limit}, frame))
        return limit;
    if (!wend_frame_is_free(&(wend_collider){world, body, 0}, frame))
        return -body->reach;
    double free = 0, blocked = limit;
    for (int i = 0; i < GAP_HALVINGS; i++) {
        double middle = (free + blocked) / 2;
        *(wend_frame_is_free(&(wend_collider){world, body, middle}, frame) ? &free : &blocked) =
            middle;
    }
    return free;
}

static void measure_gaps(const struct survey *survey)
{
    double clearance = survey->options.clearance;
    wend_course *course = survey->course;
    /* As the host sees it, half the padding will do. */
    double least_free = wend_min(survey->request->world->padding, clearance) / 2;
    course->blocked_from = course->blocked_until = course->count;
    for (uint32_t i = course->count; i-- > 0;) {
        double gap =
            gap_at_least(survey->request->world, survey->body, survey->poses[i], clearance);
        if (gap < least_free) {
            course->blocked_until = course->blocked_from == i + 1 ? course->blocked_until : i + 1;
            course->blocked_from = i;
        }
        bool is_near_blockage = course->blocked_from < course->count &&
                                (course->blocked_from - i) * course->spacing < APPROACH_M;
        course->stations[i].gap = (float)gap;
        course->stations[i].wanted_gap = (float)(is_near_blockage ? clearance : gap);
    }
}

/* How near a mover comes to the course if the robot could be anywhere on it. */
static double least_distance(const wend_course *course, const wend_mover *mover, double horizon)
{
    wend_point end = wend_mover_at(mover, horizon);
    double least = wend_segment_distance(mover->position, end, (wend_point){0, 0});
    for (uint32_t i = 0; i < course->count; i += WEND_MAX_STATIONS / 16) {
        wend_point place = {course->stations[i].x, course->stations[i].y};
        least = wend_min(least, wend_segment_distance(mover->position, end, place));
    }
    return least - mover->radius;
}

static void pick_movers(wend_course *course, const wend_control_request *request, double horizon,
                        double range)
{
    double distances[WEND_MAX_COURSE_MOVERS], age = request->now - request->world->stamp;
    course->mover_count = 0;
    for (uint32_t i = 0; i < request->world->mover_count; i++) {
        wend_mover mover = request->world->movers[i];
        mover.position.x += mover.velocity.x * age - request->pose.x;
        mover.position.y += mover.velocity.y * age - request->pose.y;
        double distance = least_distance(course, &mover, horizon);
        if (!(distance < range))
            continue;
        uint32_t slot = course->mover_count;
        if (slot < WEND_MAX_COURSE_MOVERS) {
            course->mover_count++;
        } else {
            slot = 0;
            for (uint32_t j = 1; j < WEND_MAX_COURSE_MOVERS; j++)
                slot = distances[j] > distances[slot] ? j : slot;
            if (distance >= distances[slot])
                continue;
        }
        course->movers[slot] = mover;
        distances[slot] = distance;
    }
}

void wend_course_lay(wend_course *course, const wend_robot *robot, const wend_body *body,
                     const wend_control_request *request, wend_course_options options)
{
    /* The first state may lie a step behind, and a fast robot must see as far as it brakes. */
    double seconds =
        wend_max(options.horizon, robot->max_speed / (2 * options.braking * robot->max_decel));
    double reach = robot->max_speed * seconds + WEND_MAX_STEP_M;
    course->stop = wend_path_length(request->states, request->next_stop + 1);
    course->end_speed = wend_speed_at_stop(request);
    course->slack = SLACK_M + SLACK_RAD * body->lever;
    course->top_speed = wend_speed_limit_now(robot, request, options.braking);
    double length = wend_min(course->stop, reach);
    course->count = 2 + (uint32_t)((WEND_MAX_STATIONS - 2) * length / reach);
    course->spacing = length / (course->count - 1);

    struct survey survey = {course, robot, body, request, options};
    place_stations(&survey);
    measure_gaps(&survey);
    find_directions(&survey);
    limit_speeds(&survey);
    pick_movers(course, request, options.horizon, reach + body->reach);

    const wend_station *first = course->stations;
    course->here = -(first->x * first->way_x + first->y * first->way_y);
}

#include "pursuit.h"

#include "leg.h"

#include <wend/kit/control.h>
#include <wend/kit/dynamics.h>

/* A robot that can turn on the spot does so while it faces this far from its way. */
static const double TURN_FIRST_RAD = 0.8;

/* How far ahead it looks for a change of curvature to prepare for. */
static const double STEERING_DISTANCE_M = 0.15;

static double lookahead_of(const struct pursuit *self, const wend_control_request *request)
{
    const struct settings *settings = self->settings;
    double shortest = wend_max(settings->min_lookahead, self->robot->min_turning_radius / 2);
    return wend_max(shortest,
                    wend_min(settings->lookahead_time * wend_twist_speed(request->velocity),
                             settings->max_lookahead));
}

/* Along the leg: as the trajectory says, and slow enough to rest at the next stop. */
static double speed_along(const struct pursuit *self, const wend_control_request *request,
                          const struct leg *leg)
{
    if (request->flags & WEND_CONTROL_STOP_GENTLY)
        return 0;
    double speed = INFINITY;
    if (request->trajectory_flags & WEND_TRAJECTORY_TIMED)
        speed =
            leg_speed_at(leg, leg->here + wend_twist_speed(request->velocity) * request->period);
    double decel = self->settings->braking * self->robot->max_decel;
    double at_end = wend_speed_at_stop(request);
    double left = leg->length - leg->here;
    double braking = wend_norm(wend_stopping_speed(left, decel, request->period), at_end);
    return wend_min(speed, left > 0 ? wend_max(braking, WEND_CRAWL_SPEED) : at_end);
}

/* Of the arc that leaves a pose along its heading and meets a point. */
static double curvature_to(wend_pose from, wend_pose target)
{
    wend_point seen = wend_into(wend_frame_of(from), wend_position(target));
    double square = seen.x * seen.x + seen.y * seen.y;
    return square > 0 ? 2 * seen.y / square : 0;
}

static double path_curvature(const struct leg *leg, double from, double span, int gear)
{
    return gear * wend_wrap(leg_pose_at(leg, from + span).yaw - leg_pose_at(leg, from).yaw) / span;
}

/* How long the robot takes to get from one curvature to another. */
static double time_to_steer(const wend_robot *robot, double from, double to, double speed)
{
    double time = speed * fabs(to - from) / robot->max_turn_accel;
    if (robot->drive != WEND_ACKERMANN)
        return time;
    return wend_max(time, fabs(atan(to * robot->wheelbase) - atan(from * robot->wheelbase)) /
                              robot->max_steering_rate);
}

/* The path's curvature over the next period, or a little further on where the robot needs time to
 * take it up: starting half that time early keeps it on the path. */
static double curvature_due(const struct pursuit *self, const wend_control_request *request,
                            const struct leg *leg, int gear)
{
    double speed = wend_twist_speed(request->last_command),
           span = wend_max(speed * request->period, 0.01);
    double last = wend_max(leg->length - span, leg->here);
    double now = path_curvature(leg, leg->here, span, gear);
    double soon = path_curvature(leg, wend_min(leg->here + STEERING_DISTANCE_M, last), span, gear);
    double early =
        wend_min(speed * time_to_steer(self->robot, now, soon, speed) / 2, STEERING_DISTANCE_M);
    return path_curvature(leg, wend_min(leg->here + early, last), span, gear);
}

/* Slow enough for the steering to catch up within a quarter of the turning radius. */
static double speed_for_steering(const struct pursuit *self, const wend_control_request *request,
                                 double curvature)
{
    wend_twist now = request->velocity;
    if (self->robot->drive != WEND_ACKERMANN || isinf(self->robot->max_steering_rate))
        return INFINITY;
    if (fabs(now.speed) < WEND_CRAWL_SPEED / 2)
        return WEND_CRAWL_SPEED;
    return self->robot->min_turning_radius / 4 /
           time_to_steer(self->robot, now.turn_rate / now.speed, curvature, 0);
}

/* Turn rate and cornering set a speed for each bend within braking distance. */
static double speed_for_bends(const struct pursuit *self, const wend_control_request *request,
                              const struct leg *leg, double curvature)
{
    const wend_robot *robot = self->robot;
    double decel = self->settings->braking * robot->max_decel, speed = robot->max_speed, ahead = 0;
    for (uint32_t i = 0;; i++) {
        double there =
            wend_min(robot->max_turn_rate / curvature, sqrt(robot->max_lateral_accel / curvature));
        speed = wend_min(speed, sqrt(there * there + 2 * decel * wend_max(ahead - leg->here, 0)));
        if (i == request->next_stop || 2 * decel * (ahead - leg->here) > speed * speed)
            return speed;
        wend_pose a = request->states[i].pose, b = request->states[i + 1].pose;
        if (i > 0)
            ahead += wend_pose_distance(request->states[i - 1].pose, a);
        curvature = fabs(wend_wrap(b.yaw - a.yaw)) / wend_max(wend_pose_distance(a, b), 1e-9);
    }
}

/* The setpoint moves no faster than the robot can, so the loop sees only what is really amiss. */
static double hold_speed(struct pursuit *self, const wend_control_request *request, double target)
{
    struct pursuit_memory *memory = &self->memory;
    bool was_overruled = fabs(request->last_command.speed - memory->output.speed) > 1e-3;
    if (was_overruled)
        memory->setpoint = request->last_command.speed;
    double error = memory->setpoint - request->velocity.speed;
    double correction = pid_update(&memory->speed, &self->settings->speed_pid, error,
                                   request->period, !was_overruled);
    memory->setpoint = wend_ramp_twist(self->robot, (wend_twist){.speed = memory->setpoint},
                                       (wend_twist){.speed = target}, request->period)
                           .speed;
    double speed = memory->setpoint + correction;
    return speed * memory->setpoint > 0 ? speed : 0;
}

static wend_twist steer(struct pursuit *self, const wend_control_request *request)
{
    struct leg leg = leg_of(request, 0);
    int gear =
        wend_arc_between(request->states[0].pose, request->states[1].pose).forward < 0 ? -1 : 1;
    wend_pose target = leg_pose_at(&leg, leg.here + lookahead_of(self, request));
    wend_pose reference = leg_pose_at(&leg, leg.here);

    double askew = wend_wrap(reference.yaw - request->pose.yaw);
    if (self->robot->drive != WEND_ACKERMANN && fabs(askew) > TURN_FIRST_RAD)
        return (wend_twist){.turn_rate = wend_turn_rate_for(
                                self->robot, askew, self->settings->braking, request->period)};

    double curvature = curvature_to(request->pose, target);
    if (!self->settings->cut_corners) {
        /* Even a robot exactly on the path would start turning early. That part gives way to the
         * path's own curvature, and only the correction remains. */
        curvature += curvature_due(self, request, &leg, gear) - curvature_to(reference, target);
    }
    if (self->robot->drive == WEND_ACKERMANN)
        curvature = wend_clamp(curvature, -1 / self->robot->min_turning_radius,
                               1 / self->robot->min_turning_radius);

    double own_limit = gear < 0 ? self->robot->max_reverse_speed : self->robot->max_speed;
    double wanted = wend_min(
        wend_min(speed_along(self, request, &leg), wend_min(request->speed_limit, own_limit)),
        speed_for_bends(self, request, &leg, fabs(curvature)));
    wanted = wend_min(wanted, speed_for_steering(self, request, curvature));
    double speed = hold_speed(self, request, gear * wanted);
    return (wend_twist){.speed = speed, .turn_rate = speed * curvature};
}

/* Rotation is a third axis. The robot heads for the point ahead at the trajectory's speed, and a PD
 * loop on each axis pulls it onto the path. Near the goal their integrals close the last gap. */
static wend_twist chase(struct pursuit *self, const wend_control_request *request)
{
    const struct settings *settings = self->settings;
    double weight = settings->rotation_weight, lookahead = lookahead_of(self, request);
    struct leg leg = leg_of(request, weight);
    wend_pose reference = leg_pose_at(&leg, leg.here);
    double ahead = settings->cut_corners ? lookahead : wend_max(lookahead / 4, 0.02);
    wend_pose target = leg_pose_at(&leg, leg.here + ahead);

    double way[3] = {target.x - reference.x, target.y - reference.y,
                     weight * wend_wrap(target.yaw - reference.yaw)};
    double off[3] = {reference.x - request->pose.x, reference.y - request->pose.y,
                     weight * wend_wrap(reference.yaw - request->pose.yaw)};
    double moves = wend_norm(way[0], way[1]), length = wend_max(wend_norm(moves, way[2]), 1e-9);
    double speed =
        wend_min(speed_along(self, request, &leg), request->speed_limit * length / moves);
    speed = wend_min(speed, self->robot->max_turn_rate * weight * length / fabs(way[2]));

    bool is_near_goal =
        request->next_stop + 1 == request->count && leg.length - leg.here < lookahead;
    double rates[3];
    for (int axis = 0; axis < 3; axis++) {
        struct pid *pid = &self->memory.axes[axis];
        pid->integral = is_near_goal ? pid->integral : 0;
        rates[axis] = speed * way[axis] / length + pid_update(pid, &settings->pose_pid, off[axis],
                                                              request->period, is_near_goal);
    }
    /* The robot turns while the command holds, so it is aimed for the middle of the period. */
    wend_pose facing = {.yaw = request->pose.yaw + rates[2] / weight * request->period / 2};
    wend_point own = wend_into(wend_frame_of(facing), (wend_point){rates[0], rates[1]});
    return (wend_twist){own.x, own.y, rates[2] / weight};
}

static wend_twist choose(struct pursuit *self, const wend_control_request *request)
{
    wend_twist turn;
    if (wend_command_on_the_spot(self->robot, request, self->settings->braking, &turn))
        return turn;
    return self->robot->drive == WEND_HOLONOMIC ? chase(self, request) : steer(self, request);
}

wend_twist pursue(struct pursuit *self, const wend_control_request *request)
{
    self->memory.output =
        wend_limit_twist(self->robot, choose(self, request), request->speed_limit);
    if (self->memory.output.speed == 0)
        self->memory.setpoint = 0;
    return self->memory.output;
}

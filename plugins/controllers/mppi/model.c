#include "model.h"

#include <wend/kit/grid.h>

/* Stands in for a limit that does not bind. */
static const double UNLIMITED = 1e6;

/* The path follower aims at least this far ahead, and a car by this share of its turning radius. */
static const double LEAST_LOOKAHEAD_M = 0.3;
static const double LOOKAHEAD_PER_RADIUS = 0.7;

static float finite_limit(double limit)
{
    return (float)wend_min(limit, UNLIMITED);
}

static struct limits limits_of(const wend_robot *robot, double braking)
{
    return (struct limits){
        .reverse_speed = robot->reverse ? finite_limit(robot->max_reverse_speed) : 0,
        .turn_rate = finite_limit(robot->max_turn_rate),
        .accel = finite_limit(robot->max_accel),
        .decel = finite_limit(robot->max_decel),
        .turn_accel = finite_limit(robot->max_turn_accel),
        .lateral_accel = finite_limit(robot->max_lateral_accel),
        .curvature = finite_limit(1 / robot->min_turning_radius),
        .steering_rate = finite_limit(robot->max_steering_rate),
        .wheelbase = (float)robot->wheelbase,
        .braking = (float)braking,
        .least_lookahead =
            (float)wend_max(LEAST_LOOKAHEAD_M, LOOKAHEAD_PER_RADIUS * robot->min_turning_radius),
    };
}

void model_init(struct model *model, const struct settings *settings, const wend_robot *robot,
                const wend_body *body)
{
    *model = (struct model){
        .drive = robot->drive,
        .steps = settings->steps,
        .time_step = (float)settings->time_step,
        /* The first knot lies in the past, by up to one interval. */
        .knots_per_step = (float)(KNOTS - 2) / (float)settings->steps,
        .limits = limits_of(robot, settings->braking),
        .disc_radius = (float)body->cover[0].radius,
        .lever = (float)body->lever,
        .disc_count = body->disc_count,
        .per_clearance = (float)(1 / settings->clearance),
        .per_mover_clearance = (float)(1 / settings->mover_clearance),
        .path_weight = (float)settings->path_weight,
        .obstacle_weight = (float)settings->obstacle_weight,
        .mover_weight = (float)settings->mover_weight,
    };
    for (uint32_t i = 0; i < body->disc_count; i++) {
        model->disc_x[i] = (float)body->cover[i].centre.x;
        model->disc_y[i] = (float)body->cover[i].centre.y;
    }
}

static struct field field_round(const wend_world *world, wend_pose pose)
{
    const wend_grid *grid = &world->grid;
    return (struct field){
        .distance = world->distance,
        .speed_limit = world->speed_limit,
        .width = grid->width,
        .height = grid->height,
        .x = (float)(pose.x / grid->resolution),
        .y = (float)(pose.y / grid->resolution),
        .per_metre = (float)(1 / grid->resolution),
        .excess = (float)wend_distance_excess(world),
    };
}

void model_update(struct model *model, const wend_control_request *request,
                  const wend_course *course)
{
    /* The guard ramps from the last command, so rollouts do. At rest a car's wheels stay put. */
    wend_twist last = request->last_command;
    double most = model->limits.curvature;
    double curvature = last.speed == 0 ? model->start.curvature : last.turn_rate / last.speed;
    model->start = (struct start){
        .cos = (float)cos(request->pose.yaw),
        .sin = (float)sin(request->pose.yaw),
        .speed = (float)last.speed,
        .lateral_speed = (float)last.lateral_speed,
        .turn_rate = (float)last.turn_rate,
        .curvature = (float)wend_clamp(curvature, -most, most),
        .along = (float)course->here,
    };
    model->limits.speed = (float)course->top_speed;
    model->field = field_round(request->world, request->pose);

    model->stations = course->stations;
    model->spacing = (float)course->spacing;
    model->per_spacing = (float)(1 / course->spacing);
    model->last_station = (float)(course->count - 1);
    model->stop = (float)course->stop;
    model->end_speed = finite_limit(course->end_speed);
    model->slack = (float)course->slack;
    model->gear = (float)course->gear;

    model->mover_count = course->mover_count;
    for (uint32_t i = 0; i < course->mover_count; i++) {
        const wend_mover *mover = &course->movers[i];
        model->movers[i] = (struct mover){(float)mover->position.x, (float)mover->position.y,
                                          (float)mover->velocity.x, (float)mover->velocity.y,
                                          (float)mover->radius};
    }
}

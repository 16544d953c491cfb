#include "model.h"

/* Sixteen headings: enough to find the way, since shortcuts straighten it afterwards. */
static const double MOST_TURN = WEND_PI / 8;

static void add_move(struct model *model, wend_motion move)
{
    model->moves[model->move_count++] = move;
}

static void list_moves(struct model *model, const wend_robot *robot)
{
    model->move_count = 0;
    for (int gear = 1; gear >= (model->may_reverse ? -1 : 1); gear -= 2)
        for (int side = -1; side <= 1; side++)
            add_move(model,
                     (wend_motion){.forward = gear * model->step, .turn = side * model->turn});
    for (int side = -1; side <= 1 && !model->is_car; side += 2) {
        add_move(model, (wend_motion){.turn = side * model->turn});
        if (robot->drive == WEND_HOLONOMIC)
            add_move(model, (wend_motion){.sideways = side * model->step});
    }
}

static void choose_steerings(struct model *model, const wend_robot *robot)
{
    wend_robot restricted = *robot;
    restricted.reverse = model->may_reverse;
    wend_steering own = wend_steering_for(&restricted);
    own.costs = model->costs;
    own.radius = model->radius;

    /* A robot that can turn on the spot still gets along faster on arcs. */
    wend_steering arcs = own;
    arcs.kind = model->may_reverse ? WEND_STEER_REEDS_SHEPP : WEND_STEER_DUBINS;
    model->joiner = (wend_joiner){.collider.body = &model->body,
                                  .steerings = {own, arcs},
                                  .steering_count = own.kind == WEND_STEER_TURN_DRIVE_TURN ? 2 : 1,
                                  .tries = 1,
                                  .soft_weight = model->settings->soft_cost};
}

void model_init(struct model *model, const struct settings *settings, const wend_robot *robot,
                const wend_grid *grid)
{
    model->settings = settings;
    model->resolution = grid->resolution;
    wend_body_init(&model->body, robot);
    model->may_reverse = robot->reverse && settings->reverse;
    model->is_car = robot->drive == WEND_ACKERMANN;
    model->costs =
        (wend_motion_costs){settings->reverse_cost, settings->lateral_cost, settings->turn_cost,
                            settings->pivot_cost, settings->cusp_cost};

    model->radius = wend_arc_radius(robot, &model->body) * settings->turning_radius_scale;

    double longest = wend_max(1.5 * model->body.core.radius, 1.5 * grid->resolution);
    model->step = model->is_car ? wend_min(model->radius * MOST_TURN, 2 * longest) : longest;
    model->turn = wend_min(model->step / model->radius, MOST_TURN);
    list_moves(model, robot);
    choose_steerings(model, robot);
}

wend_motion model_move(const struct model *model, uint32_t index, double scale)
{
    wend_motion move = wend_motion_scaled(model->moves[index], scale);
    move.turn = wend_clamp(move.turn, -MOST_TURN, MOST_TURN);
    return move;
}

double model_turning_cost(const struct model *model, double cosine, double distance)
{
    if (model->joiner.steerings[0].kind == WEND_STEER_STRAIGHT)
        return 0;
    double forward = wend_turning_detour(model->radius, cosine);
    if (!model->may_reverse)
        return forward;
    return wend_min(forward, wend_turning_detour(model->radius, -cosine) +
                                 (model->costs.reverse - 1) * distance);
}

#include "model.h"

const char *const GENERATOR_NAMES[] = {"forward_arcs", "reverse_arcs", "spin", "blend", NULL};

static bool suits(const wend_robot *robot, int32_t generator)
{
    switch (generator) {
    case REVERSE_ARCS:
        return robot->reverse;
    case SPIN:
        return robot->drive != WEND_ACKERMANN;
    case BLEND:
        return robot->drive == WEND_HOLONOMIC;
    default:
        return true;
    }
}

static wend_status choose_generators(struct model *model, wend_error *error)
{
    const wend_list *named = &model->settings->generators;
    for (int32_t i = 0; i < GENERATOR_COUNT && named->count == 0; i++)
        model->uses[i] = suits(model->robot, i) && (i >= SPIN || !suits(model->robot, BLEND));
    for (uint32_t i = 0; i < named->count; i++) {
        int32_t generator = ((const int32_t *)named->items)[i];
        if (!suits(model->robot, generator))
            return wend_fail(error, WEND_BAD_CONFIG,
                             "this robot cannot drive the trajectories of generator \"%s\"",
                             GENERATOR_NAMES[generator]);
        model->uses[generator] = true;
    }
    if (!model->uses[FORWARD_ARCS] && !model->uses[BLEND])
        return wend_fail(error, WEND_BAD_CONFIG,
                         "\"generators\" needs \"forward_arcs\" or \"blend\" among them");
    model->may_reverse = model->robot->reverse && (model->uses[REVERSE_ARCS] || model->uses[BLEND]);
    return WEND_OK;
}

static void add_steering(struct model *model, wend_steering_kind kind, double radius)
{
    /* Steerings count in metres, so each delay is what the robot could have driven meanwhile. */
    const wend_robot *robot = model->robot;
    double speed = robot->max_speed;
    wend_motion_costs costs = {
        .reverse = model->settings->reverse_cost * speed / robot->max_reverse_speed,
        .lateral = 1,
        .pivot = speed / robot->max_turn_rate,
        .cusp = speed * speed * (1 / robot->max_accel + 1 / robot->max_decel) / 2};
    model->steerings[model->steering_count++] =
        (wend_steering){kind, radius, model->may_reverse, costs};
}

static void choose_steerings(struct model *model)
{
    const double distinctly_wider = 1.5, dear_reverse = 2;
    if (model->uses[BLEND] && model->may_reverse)
        add_steering(model, WEND_STEER_STRAIGHT, 0);
    else if (model->uses[BLEND] || model->uses[SPIN])
        add_steering(model, WEND_STEER_TURN_DRIVE_TURN, 0);
    if (!model->uses[FORWARD_ARCS])
        return;
    wend_steering_kind arcs = model->may_reverse ? WEND_STEER_REEDS_SHEPP : WEND_STEER_DUBINS;
    if (model->wide_radius > distinctly_wider * model->radius)
        add_steering(model, arcs, model->wide_radius);
    add_steering(model, arcs, model->radius);
    if (model->may_reverse && model->settings->reverse_cost > dear_reverse)
        add_steering(model, WEND_STEER_DUBINS, model->radius);
}

wend_status model_init(struct model *model, const struct settings *settings,
                       const wend_robot *robot, wend_error *error)
{
    *model = (struct model){.settings = settings, .robot = robot};
    if (settings->preferred_waypoints.count > MAX_WAYPOINTS)
        return wend_fail(error, WEND_BAD_CONFIG,
                         "\"preferred_waypoints\" has %u entries; at most %d are allowed",
                         settings->preferred_waypoints.count, MAX_WAYPOINTS);
    wend_status status = choose_generators(model, error);
    if (status != WEND_OK)
        return status;
    wend_body_init(&model->body, robot);

    double speed = robot->max_speed, turning = speed / robot->max_turn_rate;
    model->radius = wend_arc_radius(robot, &model->body);
    model->wide_radius =
        wend_max(wend_max(model->radius, turning),
                 speed * speed / (settings->accel_scale * robot->max_lateral_accel));
    choose_steerings(model);

    /* A whole trajectory crosses a few cells at least, and the shortest step is a part of it. */
    const double least_cells = 4, most_cells = 32;
    double driven = settings->horizon * speed;
    model->cell_size = settings->cell_size > 0
                           ? settings->cell_size
                           : wend_max(model->body.core.radius, driven / most_cells);
    model->cell_turn = 2 * WEND_PI / settings->headings;
    model->reach = wend_max(driven, least_cells * model->cell_size);
    return WEND_OK;
}

void model_enter_world(struct model *model, const wend_world *world)
{
    const wend_list *given = &model->settings->preferred_waypoints;
    model->collider = wend_planning_collider(world, &model->body);
    model->waypoint_count = given->count;
    for (uint32_t i = 0; i < given->count; i++) {
        struct waypoint waypoint = ((const struct waypoint *)given->items)[i];
        waypoint.at = wend_into(wend_frame_of(world->grid.origin), waypoint.at);
        model->waypoints[i] = waypoint;
    }
}

double model_rewards(const struct model *model, uint32_t waypoints)
{
    double sum = 0;
    for (uint32_t i = 0; i < model->waypoint_count; i++)
        sum += waypoints >> i & 1 ? model->waypoints[i].reward : 0;
    return sum;
}

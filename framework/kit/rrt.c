#include <stdlib.h>
#include <wend/kit/escape.h>
#include <wend/kit/legs.h>
#include <wend/kit/rrt.h>

/* The default step, in widths of the body and in cells: whichever is longer. It can be this long
 * because the nodes before an obstacle are kept. */
static const double STEP_IN_WIDTHS = 12, STEP_IN_CELLS = 40;
static const double NODES_A_STEP = 3;

/* In steps. No simple fraction, or rounding would decide how a branch is divided. */
static const double SHORTCUT_SPACING = 0.107;

/* Enough to make shortcuts drop needless turns, and too little to make them go out of their way. */
static const double TURN_COST = 0.05;

/* Samples start out in an ellipse round start and goal, which allows for a detour of this share of
 * the distance plus a step. That allowance grows by as much again every so many samples. */
static const double FIRST_DETOUR = 0.3, SAMPLES_TO_WIDEN = 20;

/* Most searches are over before a flood of the map would be, so the flood waits this long. */
enum { SAMPLES_BEFORE_FLOOD = 128, SAMPLES_BETWEEN_POLLS = 16 };

/* A further attempt gives up after this many times the samples of the first. */
enum { RETRY_PATIENCE = 2 };

struct leg {
    wend_pose start;
    int gear_before;
    uint64_t memory_limit;
    uint64_t sample_count, sample_limit;
    double best_cost;
};

static void choose_steerings(wend_rrt *rrt)
{
    const wend_robot *robot = rrt->robot;
    wend_steering own = wend_steering_for(robot);
    own.costs.turn = TURN_COST;
    own.costs.cusp = rrt->settings->cusp_cost;
    own.costs.reverse = own.kind == WEND_STEER_STRAIGHT ? 1 : rrt->settings->reverse_cost;

    own.radius = wend_arc_radius(robot, &rrt->body) * rrt->settings->turning_radius_scale;

    /* A robot that turns on the spot gets arcs too. */
    wend_steering arcs = own;
    arcs.kind = robot->reverse ? WEND_STEER_REEDS_SHEPP : WEND_STEER_DUBINS;
    rrt->joiner = (wend_joiner){.steerings = {own, arcs},
                                .steering_count = own.kind == WEND_STEER_TURN_DRIVE_TURN ? 2 : 1,
                                .tries = 1,
                                .scout = &rrt->scout};
    rrt->heading_weight = robot->drive == WEND_ACKERMANN ? own.radius : rrt->body.lever;
}

wend_status wend_rrt_create(const wend_setup *setup, wend_rrt_rule rule, void **self,
                            wend_error *error)
{
    wend_rrt *rrt = calloc(1, sizeof *rrt);
    if (!rrt)
        return wend_out_of_memory(error);
    rrt->settings = setup->settings;
    rrt->rule = rule;
    rrt->host = setup->host;
    rrt->robot = setup->robot;
    wend_body_init(&rrt->body, setup->robot);
    choose_steerings(rrt);
    *self = rrt;
    return WEND_OK;
}

void wend_rrt_destroy(void *self)
{
    wend_rrt *rrt = self;
    wend_tree_free(&rrt->from_start);
    wend_tree_free(&rrt->from_goal);
    wend_guide_map_free(&rrt->guide_map);
    wend_guide_free(&rrt->guide);
    wend_scout_free(&rrt->scout);
    wend_chain_free(&rrt->chain);
    wend_chain_free(&rrt->best);
    wend_shortener_free(&rrt->shortener);
    free(rrt->trail);
    free(rrt);
}

wend_status wend_rrt_prepare(void *self, const wend_world *world, wend_rect changed,
                             wend_error *error)
{
    wend_rrt *rrt = self;
    wend_guide_options options = {rrt->settings->soft_cost, WEND_USUAL_SQUEEZE_COST};
    if (!wend_guide_map_update(&rrt->guide_map, world, &rrt->body, options, changed) ||
        !wend_scout_update(&rrt->scout, world, &rrt->body, changed))
        return wend_out_of_memory(error);
    return WEND_OK;
}

static wend_status plant_trees(wend_rrt *rrt, const struct leg *leg)
{
    wend_tree_restart(&rrt->from_start, false);
    wend_tree_restart(&rrt->from_goal, true);
    wend_tree_add_root(&rrt->from_start, leg->start);
    int headings = rrt->any_heading && rrt->heading_weight > 0 ? WEND_GOAL_HEADINGS : 1;
    for (int i = 0; i < headings; i++) {
        wend_pose root = rrt->goal;
        root.yaw = wend_wrap(root.yaw + 2 * WEND_PI * i / WEND_GOAL_HEADINGS);
        if (wend_pose_is_free(&rrt->ground.collider, root))
            wend_tree_add_root(&rrt->from_goal, root);
    }
    rrt->ground.ceiling = rrt->joiner.soft_weight > 0 ? 0 : 1;
    if (rrt->from_start.ran_out_of_memory || rrt->from_goal.ran_out_of_memory)
        return WEND_OUT_OF_MEMORY;
    return rrt->from_goal.count > 0 ? WEND_OK : WEND_NO_PATH;
}

/* Floods the map for the robot's widest disc. If even that finds no way, there is none. */
static wend_status lay_trail(wend_rrt *rrt, const struct leg *leg)
{
    wend_guide_forget(&rrt->guide);
    if (!wend_guide_aim_at(&rrt->guide, &rrt->guide_map, rrt->goal, rrt->any_heading, leg->start))
        return WEND_OUT_OF_MEMORY;
    wend_point at = wend_guide_point(&rrt->guide_map, wend_frame_of(leg->start));
    do {
        if (isinf(wend_guide_cost(&rrt->guide, at, &at)))
            return rrt->guide.ran_out_of_memory ? WEND_OUT_OF_MEMORY : WEND_NO_PATH;
        if (!WEND_RESERVE(rrt->trail, rrt->trail_capacity, rrt->trail_count + 1))
            return WEND_OUT_OF_MEMORY;
        rrt->trail[rrt->trail_count++] = at;
    } while (wend_distance(at, rrt->guide.goal) > 0);
    return WEND_OK;
}

static wend_status check_limits(const wend_rrt *rrt, const struct leg *leg)
{
    size_t memory = wend_tree_memory(&rrt->from_start) + wend_tree_memory(&rrt->from_goal);
    if (rrt->from_start.ran_out_of_memory || rrt->from_goal.ran_out_of_memory ||
        (leg->memory_limit && memory > leg->memory_limit))
        return WEND_OUT_OF_MEMORY;
    return rrt->host->should_stop(rrt->host);
}

static wend_status grow_trees(wend_rrt *rrt, struct leg *leg, wend_meeting *meeting)
{
    double distance = wend_pose_distance(leg->start, rrt->goal);
    double detour = FIRST_DETOUR * distance + rrt->step;
    wend_status status = plant_trees(rrt, leg);
    if (status != WEND_OK || wend_rrt_finish(rrt, 0, meeting))
        return status;
    for (uint64_t samples = 0; samples < leg->sample_limit; samples++) {
        if (samples % SAMPLES_BETWEEN_POLLS == 0)
            status = check_limits(rrt, leg);
        if (status == WEND_OK && leg->sample_count == SAMPLES_BEFORE_FLOOD)
            status = lay_trail(rrt, leg);
        if (status != WEND_OK)
            return status;
        double length = distance + detour * (1 + (double)samples / SAMPLES_TO_WIDEN);
        rrt->focus = (wend_ellipse){{wend_position(leg->start), wend_position(rrt->goal)},
                                    wend_min(length, leg->best_cost)};
        leg->sample_count++;
        if (rrt->rule(rrt, meeting))
            return WEND_OK;
    }
    return WEND_NO_PATH;
}

/* Searches with fresh trees, and keeps the path if it is the cheapest yet. */
static wend_status attempt(wend_rrt *rrt, struct leg *leg)
{
    wend_meeting meeting = {0};
    wend_status status = grow_trees(rrt, leg, &meeting);
    if (isinf(leg->best_cost) && rrt->host->is_watched(rrt->host)) {
        wend_tree_draw(&rrt->from_start, rrt->host, "from start");
        wend_tree_draw(&rrt->from_goal, rrt->host, "from goal");
    }
    if (status != WEND_OK)
        return status;
    wend_chain_restart(&rrt->chain, leg->start);
    if (!wend_tree_trace(&rrt->from_start, meeting.from_start, &rrt->chain) ||
        (meeting.from_goal != WEND_NO_NODE &&
         !wend_tree_trace(&rrt->from_goal, meeting.from_goal, &rrt->chain)))
        return WEND_OUT_OF_MEMORY;

    wend_shorten_options options = {SHORTCUT_SPACING * rrt->step,
                                    (uint32_t)rrt->settings->shortcut_passes, rrt->any_heading,
                                    leg->gear_before, rrt->host};
    status = wend_shorten(&rrt->shortener, &rrt->joiner, options, &rrt->chain);
    double cost = wend_chain_cost(&rrt->joiner, &rrt->chain, leg->gear_before);
    if (cost < leg->best_cost) {
        wend_chain spare = rrt->best;
        rrt->best = rrt->chain;
        rrt->chain = spare;
        leg->best_cost = cost;
    }
    return status;
}

static wend_status run_attempts(wend_rrt *rrt, struct leg *leg)
{
    wend_status status = attempt(rrt, leg);
    leg->sample_limit = RETRY_PATIENCE * leg->sample_count;
    for (int32_t i = 1; i < rrt->settings->attempts && leg->sample_limit && status == WEND_OK;
         i++) {
        status = attempt(rrt, leg);
        status = status == WEND_NO_PATH ? WEND_OK : status;
    }
    rrt->host->count(rrt->host, "expansions", (double)leg->sample_count);
    return status;
}

/* Spreads a turn evenly over a chain of glides at heading zero. */
static bool append_turning(wend_trajectory *path, const wend_chain *chain, double turn)
{
    double length = wend_chain_length(chain), yaw = path->states[path->count - 1].pose.yaw;
    for (size_t i = 0; i < chain->count; i++) {
        wend_motion glide = chain->links[i].motion;
        glide.turn = turn * wend_motion_length(glide) / length;
        if (!wend_append_motion(path, wend_glide_after_turn(glide, yaw)))
            return false;
        yaw += glide.turn;
    }
    return length > 0 || wend_append_motion(path, (wend_motion){.turn = turn});
}

static wend_status plan_leg(void *self, const wend_plan_request *request, const wend_goal *goal,
                            wend_plan_result *result, wend_error *error)
{
    wend_rrt *rrt = self;
    wend_trajectory *path = result->path;
    struct leg leg = {.start = path->states[path->count - 1].pose,
                      .gear_before = wend_gear_at_end(request, path),
                      .memory_limit = request->memory_limit,
                      .sample_limit = UINT64_MAX,
                      .best_cost = INFINITY};
    rrt->trail_count = 0;
    rrt->goal = goal->pose;
    rrt->any_heading = goal->flags & WEND_GOAL_ANY_HEADING;

    /* A disc that glides is as free in one heading as in another, so it searches in only one:
     * zero, whose trigonometry is the cheapest. */
    bool ignores_heading =
        rrt->heading_weight == 0 && rrt->joiner.steerings[0].kind == WEND_STEER_STRAIGHT;
    double turn = rrt->any_heading ? 0 : wend_wrap(goal->pose.yaw - leg.start.yaw);
    if (ignores_heading)
        leg.start.yaw = rrt->goal.yaw = 0;
    wend_status status = run_attempts(rrt, &leg);
    if (status == WEND_NO_PATH)
        return wend_fail_walled_in(error);
    if (status == WEND_CANCELLED || isinf(leg.best_cost))
        return wend_fail_stopped(error, status);
    if (status == WEND_TIMEOUT)
        result->flags |= WEND_RESULT_CUT_SHORT;
    result->cost += leg.best_cost;
    bool has_memory = ignores_heading ? append_turning(path, &rrt->best, turn)
                                      : wend_append_chain(path, &rrt->best);
    return has_memory ? WEND_OK : wend_out_of_memory(error);
}

wend_status wend_rrt_plan(void *self, const wend_plan_request *request, wend_plan_result *result,
                          wend_error *error)
{
    wend_rrt *rrt = self;
    const wend_rrt_settings *settings = rrt->settings;
    const wend_world *world = request->world;
    if (!wend_sampler_init(&rrt->sampler, world, settings->sampling_polygon))
        return wend_fail(error, WEND_BAD_CONFIG,
                         "\"sampling_polygon\" lies off the map; give it in the map frame");
    rrt->random = (wend_random){request->seed};
    rrt->step = settings->step > 0 ? wend_max(settings->step, world->grid.resolution / 2)
                                   : wend_max(STEP_IN_WIDTHS * 2 * rrt->body.core.radius,
                                              STEP_IN_CELLS * world->grid.resolution);
    rrt->joiner.collider = wend_planning_collider(world, &rrt->body);
    rrt->joiner.soft_weight = world->flags & WEND_HAS_SOFT_COSTS ? settings->soft_cost : 0;
    rrt->ground =
        (wend_tree_ground){rrt->joiner.collider, rrt->step / NODES_A_STEP,
                           .rise = 1.0 / settings->soft_cost_patience, .scout = &rrt->scout};
    return wend_plan_legs(plan_leg, rrt, request, result, error);
}

#include "planner.h"

#include <wend/kit/legs.h>

#define FIELD(name, type) WEND_FIELD(struct settings, name, type)

static const char *const SMOOTHINGS[] = {"auto", "always", "never", NULL};

static const wend_parameter PARAMETERS[] = {
    {FIELD(smoothing, CHOICE), .preset = "auto", .choices = SMOOTHINGS,
     .help = "whether to cut across by line of sight; auto does, except for a point robot"},
    {FIELD(smoothing_passes, INTEGER), .preset = "3", .min = 1, .max = 100,
     .help = "over the path, from alternate ends"},
    {FIELD(jump_points, BOOL), .preset = "true",
     .help = "jump-point search where there are no soft costs; false is bidirectional A* always"},
    {FIELD(squeeze, BOOL), .preset = "true",
     .help = "if no route has room to turn all along, search again with eight headings"},
    {FIELD(soft_cost, REAL), .preset = "2", .max = 1e3,
     .help = "a metre at the highest soft cost counts as this many metres more"},
};

/* Straight lines, and for a robot that cannot glide also arcs, to get to and from a wall. */
static wend_joiner joiner_for(const wend_robot *robot, const wend_body *body)
{
    /* Enough for smoothing to drop needless turns and to face forward on a long way. */
    const double turn_cost = 0.05, reverse_cost = 1.1;
    wend_steering own = wend_steering_for(robot);
    bool glides = own.kind == WEND_STEER_STRAIGHT;
    own.costs.turn = turn_cost;
    own.costs.reverse = glides ? 1 : reverse_cost;
    wend_steering arcs = own;
    arcs.kind = robot->reverse ? WEND_STEER_REEDS_SHEPP : WEND_STEER_DUBINS;
    arcs.radius = body->reach;
    return (wend_joiner){
        .steerings = {own, arcs}, .steering_count = glides || body->lever == 0 ? 1 : 2, .tries = 1};
}

static wend_status create(const wend_setup *setup, void **self, wend_error *error)
{
    struct planner *planner = calloc(1, sizeof *planner);
    if (!planner)
        return wend_out_of_memory(error);
    planner->host = setup->host;
    planner->settings = setup->settings;
    wend_body_init(&planner->body, setup->robot);
    planner->graph =
        (struct graph){&planner->floor, setup->robot, joiner_for(setup->robot, &planner->body)};
    planner->doors[GOAL].side = GOAL;
    *self = planner;
    return WEND_OK;
}

static void destroy(void *self)
{
    struct planner *planner = self;
    floor_free(&planner->floor);
    regions_free(&planner->regions);
    wend_guide_map_free(&planner->guide_map);
    wend_guide_free(&planner->guide);
    jump_free(&planner->jumps);
    bidirectional_free(&planner->bidirectional);
    free(planner->route.places);
    wend_chain_free(&planner->chain);
    wend_shortener_free(&planner->shortener);
    free(planner);
}

static wend_status prepare(void *self, const wend_world *world, wend_rect changed,
                           wend_error *error)
{
    struct planner *planner = self;
    double clearance = planner->body.reach + wend_planning_collider(world, &planner->body).margin;
    if (!floor_update(&planner->floor, world, clearance, changed) ||
        !regions_update(&planner->regions, &planner->floor) ||
        (may_squeeze(planner) && !wend_guide_map_update(&planner->guide_map, world, &planner->body,
                                                        (wend_guide_options){0}, changed)))
        return wend_out_of_memory(error);
    return WEND_OK;
}

static wend_status plan(void *self, const wend_plan_request *request, wend_plan_result *result,
                        wend_error *error)
{
    struct planner *planner = self;
    planner->graph.joiner.collider = wend_planning_collider(request->world, &planner->body);
    planner->graph.joiner.soft_weight =
        request->world->flags & WEND_HAS_SOFT_COSTS ? planner->settings->soft_cost : 0;
    return wend_plan_legs(plan_leg, planner, request, result, error);
}

static const wend_planner FUNCTIONS = {sizeof FUNCTIONS, plan, prepare, NULL};

static const wend_plugin PLUGIN = {
    WEND_PLUGIN_HEAD,
    .kind = WEND_KIND_PLANNER,
    .drives = WEND_DRIVE_BIT(WEND_DIFFERENTIAL) | WEND_DRIVE_BIT(WEND_HOLONOMIC),
    .capabilities = WEND_PLANS_ANY_HEADING | WEND_PLANS_VIA_POINTS | WEND_PLANS_SOFT_COSTS,
    .name = "grid_astar",
    .version = WEND_VERSION,
    .vendor = "Wend",
    .summary =
        "jump-point search or bidirectional A* on the map's cells, smoothed by line of sight",
    .parameters = WEND_PARAMETER_TABLE(PARAMETERS, struct settings),
    .functions = &FUNCTIONS,
    .create = create,
    .destroy = destroy,
};

WEND_EXPORT_PLUGIN(PLUGIN)

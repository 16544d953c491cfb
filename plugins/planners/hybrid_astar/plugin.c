#include "planner.h"

#include <stdlib.h>
#include <wend/kit/grid.h>
#include <wend/kit/legs.h>

#define FIELD(name, type) WEND_FIELD(struct settings, name, type)

static const wend_parameter PARAMETERS[] = {
    {FIELD(reverse, BOOL), .preset = "true", .help = "whether to back up, if the robot can"},
    {FIELD(reverse_cost, REAL), .preset = "1.02", .min = 1, .max = 1e9,
     .help = "factor on the length driven backward"},
    {FIELD(cusp_cost, REAL), .preset = "0.1", .unit = "m", .max = 1e9,
     .help = "for each change between forward and reverse"},
    {FIELD(turn_cost, REAL), .preset = "0.05", .unit = "m/rad", .max = 1e3,
     .help = "for turning while driving"},
    {FIELD(pivot_cost, REAL), .preset = "0.25", .unit = "m/rad", .max = 1e9,
     .help = "for turning on the spot; not for cars"},
    {FIELD(lateral_cost, REAL), .preset = "1.1", .min = 1, .max = 1e9,
     .help = "factor on the length driven sideways; for holonomic robots"},
    {FIELD(soft_cost, REAL), .preset = "2", .max = 15,
     .help = "a metre at the highest soft cost counts as this many metres more"},
    {FIELD(turning_radius_scale, REAL), .preset = "1", .min = 1, .max = 100,
     .help = "plans wider arcs than the robot's tightest, to leave the controller some steering"},
    {FIELD(heuristic_weight, REAL), .preset = "1.25", .min = 1, .max = 10,
     .help = "higher is greedier: faster, for longer paths"},
    {FIELD(shortcut_passes, INTEGER), .preset = "4", .max = 100,
     .help = "of analytic shortcuts over the path that was found"},
    {FIELD(refinements, INTEGER), .preset = "3", .max = 6,
     .help = "how often a search that runs dry starts again on a grid twice as fine"},
    {FIELD(replan_slack, REAL), .preset = "0.02", .max = 1,
     .help = "keeps the last path to a goal unless a search could gain this share; 0 never does"},
};

static wend_status create(const wend_setup *setup, void **self, wend_error *error)
{
    struct planner *planner = calloc(1, sizeof *planner);
    if (!planner)
        return wend_out_of_memory(error);
    planner->host = setup->host;
    planner->robot = setup->robot;
    planner->settings = setup->settings;
    *self = planner;
    return WEND_OK;
}

static void destroy(void *self)
{
    struct planner *planner = self;
    wend_guide_map_free(&planner->guide_map);
    search_free(&planner->searches[FORWARD]);
    search_free(&planner->searches[BACKWARD]);
    wend_chain_free(&planner->chain);
    wend_shortener_free(&planner->shortener);
    wend_priced_chain_free(&planner->memo.stations);
    free(planner);
}

static wend_status prepare(void *self, const wend_world *world, wend_rect changed,
                           wend_error *error)
{
    struct planner *planner = self;
    if (planner->model.resolution != world->grid.resolution)
        model_init(&planner->model, planner->settings, planner->robot, &world->grid);
    planner->memo.changed = wend_rect_union(planner->memo.changed, changed);
    wend_guide_options options = {planner->settings->soft_cost, WEND_USUAL_SQUEEZE_COST};
    if (!wend_guide_map_update(&planner->guide_map, world, &planner->model.body, options, changed))
        return wend_out_of_memory(error);
    return WEND_OK;
}

static void forget(void *self)
{
    struct planner *planner = self;
    planner->memo.holds_path = false;
    wend_guide_forget(&planner->searches[FORWARD].guide);
    wend_guide_forget(&planner->searches[BACKWARD].guide);
}

static uint64_t count_guide_cells(const struct planner *planner)
{
    return planner->searches[FORWARD].guide.settled_count +
           planner->searches[BACKWARD].guide.settled_count;
}

static wend_status plan(void *self, const wend_plan_request *request, wend_plan_result *result,
                        wend_error *error)
{
    struct planner *planner = self;
    planner->model.joiner.collider = wend_planning_collider(request->world, &planner->model.body);
    planner->model.joiner.soft_weight =
        request->world->flags & WEND_HAS_SOFT_COSTS ? planner->settings->soft_cost : 0;
    uint64_t cells_before = count_guide_cells(planner);
    wend_status status = wend_plan_legs(plan_leg, planner, request, result, error);
    planner->host->count(planner->host, "heuristic_cells",
                         (double)(count_guide_cells(planner) - cells_before));
    return status;
}

static const wend_planner FUNCTIONS = {sizeof FUNCTIONS, plan, prepare, forget};

static const wend_plugin PLUGIN = {
    WEND_PLUGIN_HEAD,
    .kind = WEND_KIND_PLANNER,
    .drives = WEND_ANY_DRIVE,
    .capabilities = WEND_PLANS_ANY_HEADING | WEND_PLANS_VIA_POINTS | WEND_PLANS_SOFT_COSTS,
    .name = "hybrid_astar",
    .version = WEND_VERSION,
    .vendor = "Wend",
    .summary = "hybrid A* over exact poses, with analytic shortcuts and tight parking",
    .parameters = WEND_PARAMETER_TABLE(PARAMETERS, struct settings),
    .functions = &FUNCTIONS,
    .create = create,
    .destroy = destroy,
};

WEND_EXPORT_PLUGIN(PLUGIN)

#include "planner.h"

#include <stdlib.h>
#include <wend/kit/memory.h>

static const wend_parameter WAYPOINT[] = {
    {WEND_FIELD(struct waypoint, at, POINT), .unit = "m", .flags = WEND_PARAMETER_REQUIRED,
     .help = "where it is on the map"},
    {WEND_FIELD(struct waypoint, radius, REAL), .preset = "0.5", .unit = "m", .min = 0.1,
     .max = 100, .help = "how near the robot's base has to pass"},
    {WEND_FIELD(struct waypoint, reward, REAL), .preset = "10", .unit = "s", .max = 1e4,
     .help = "the most that a detour to it may cost"},
};

static const wend_parameter_table WAYPOINT_TABLE = WEND_PARAMETER_TABLE(WAYPOINT, struct waypoint);

#define FIELD(name, type) WEND_FIELD(struct settings, name, type)

static const wend_parameter PARAMETERS[] = {
    {FIELD(generators, CHOICE), .choices = GENERATOR_NAMES, .flags = WEND_PARAMETER_LIST,
     .help = "the families of trajectories; if left out, those that suit the robot"},
    {FIELD(horizon, REAL), .preset = "2", .unit = "s", .min = 0.1, .max = 20,
     .help = "how long a whole trajectory lasts at full speed"},
    {FIELD(blend_time, REAL), .preset = "1", .unit = "s", .min = 0.1, .max = 20,
     .help = "in which a blend at full speed goes from one velocity to the next"},
    {FIELD(speed_levels, INTEGER), .preset = "2", .min = 1, .max = 8,
     .help = "how many speeds each trajectory is trimmed to, besides stopping at its end"},
    {FIELD(accel_scale, REAL), .preset = "0.8", .min = 0.05, .max = 1,
     .help = "the share of the robot's accelerations to use; the rest is the controller's"},
    {FIELD(even_samples, INTEGER), .preset = "5", .min = 2, .max = MAX_TRAJECTORIES,
     .help = "how many trajectories to try, spread evenly over each family"},
    {FIELD(informed_samples, BOOL), .preset = "true",
     .help = "whether to add the one towards the goal, and those that just clear obstacles"},
    {FIELD(cell_size, REAL), .unit = "m", .min = 0.01, .max = 100,
     .help = "of the lattice; half the robot's width if left out"},
    {FIELD(headings, INTEGER), .preset = "16", .min = 8, .max = 360,
     .help = "how many the lattice tells apart"},
    {FIELD(refinements, INTEGER), .preset = "3", .max = 5,
     .help = "how often a search that runs dry starts again on a lattice twice as fine"},
    {FIELD(heuristic_weight, REAL), .preset = "1.5", .min = 1, .max = 10,
     .help = "higher is greedier: faster, for slower routes"},
    {FIELD(shortcut_passes, INTEGER), .preset = "3", .max = 100,
     .help = "over the route that was found"},
    {FIELD(length_cost, REAL), .preset = "0.5", .max = 100,
     .help = "a metre costs its time, and this many metres at full speed on top"},
    {FIELD(reverse_cost, REAL), .preset = "1.1", .min = 1, .max = 1e9,
     .help = "a metre backward counts as this many"},
    {FIELD(soft_cost, REAL), .preset = "3", .max = 15,
     .help = "a metre at the highest soft cost counts as this many metres more"},
    {FIELD(proximity_cost, REAL), .preset = "0", .max = 100,
     .help = "a metre that grazes an obstacle counts as this many metres more"},
    {FIELD(proximity_range, REAL), .preset = "0.5", .unit = "m", .min = 0.01, .max = 100,
     .help = "the gap at which that cost has faded to nothing"},
    {FIELD(preferred_waypoints, GROUP), .group = &WAYPOINT_TABLE, .flags = WEND_PARAMETER_LIST,
     .help = "places that it pays to pass, in this order"},
    {FIELD(mover_clearance, REAL), .preset = "0.1", .unit = "m", .max = 100,
     .help = "the gap to keep from moving obstacles, on top of the padding"},
    {FIELD(longest_wait, REAL), .preset = "16", .unit = "s", .max = 1000,
     .help = "for moving obstacles to pass; waits double from 0.5 s up to this"},
};

static void destroy(void *self)
{
    struct planner *planner = self;
    for (uint32_t i = 0; i < planner->space.count; i++)
        free(planner->space.tables[i].cells);
    free(planner->space.tables);
    free(planner->space.families);
    free(planner->space.obstacles.tiles);
    heuristic_free(&planner->heuristic);
    search_free(&planner->search);
    free(planner->joins.best.pieces);
    free(planner->joins.draft.pieces);
    free(planner->route.pieces);
    free(planner);
}

static bool generate(struct tp_space *space, const struct model *model)
{
    uint32_t count = generators_family_count(model);
    space->families = calloc(count, sizeof *space->families);
    space->tables = calloc(count, sizeof *space->tables);
    if (!space->families || !space->tables)
        return false;
    space->count = count;
    generators_fill(model, space->families);
    return true;
}

static wend_status create(const wend_setup *setup, void **self, wend_error *error)
{
    struct planner *planner = calloc(1, sizeof *planner);
    if (!planner)
        return wend_out_of_memory(error);
    planner->host = setup->host;
    planner->search =
        (struct search){&planner->model, &planner->space, &planner->heuristic, &planner->joins};
    wend_status status = model_init(&planner->model, setup->settings, setup->robot, error);
    if (status == WEND_OK && !generate(&planner->space, &planner->model))
        status = wend_out_of_memory(error);
    if (status == WEND_OK)
        *self = planner;
    else
        destroy(planner);
    return status;
}

static bool update_tables(struct tp_space *space, const struct model *model,
                          const wend_world *world)
{
    double margin = table_margin(world);
    if (margin == space->margin)
        return true;
    space->margin = 0;
    for (uint32_t i = 0; i < space->count; i++)
        if (!table_build(&space->tables[i], model, &space->families[i], margin))
            return false;
    space->margin = margin;
    return true;
}

static wend_status prepare(void *self, const wend_world *world, wend_rect changed,
                           wend_error *error)
{
    struct planner *planner = self;
    bool has_memory = update_tables(&planner->space, &planner->model, world) &&
                      obstacles_update(&planner->space.obstacles, world, changed) &&
                      heuristic_prepare(&planner->heuristic, &planner->model, world, changed);
    return has_memory ? WEND_OK : wend_out_of_memory(error);
}

static void forget(void *self)
{
    heuristic_forget(&((struct planner *)self)->heuristic);
}

static const wend_planner FUNCTIONS = {sizeof FUNCTIONS, plan, prepare, forget};

static const wend_plugin PLUGIN = {
    WEND_PLUGIN_HEAD,
    .kind = WEND_KIND_PLANNER,
    .drives = WEND_ANY_DRIVE,
    .capabilities = WEND_PLANS_ANY_HEADING | WEND_PLANS_VIA_POINTS | WEND_PLANS_GOAL_SPEED |
                    WEND_PLANS_SOFT_COSTS | WEND_PLANS_AROUND_MOVERS,
    .name = "tps_astar",
    .version = WEND_VERSION,
    .vendor = "Wend",
    .summary = "A* over trajectory generators, in time: speeds, speed zones and moving obstacles",
    .parameters = WEND_PARAMETER_TABLE(PARAMETERS, struct settings),
    .functions = &FUNCTIONS,
    .create = create,
    .destroy = destroy,
};

WEND_EXPORT_PLUGIN(PLUGIN)

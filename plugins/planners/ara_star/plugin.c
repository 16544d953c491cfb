#include "planner.h"

#include <stdlib.h>
#include <string.h>
#include <wend/ext/primitives.h>
#include <wend/kit/path.h>

#define FIELD(name, type) WEND_FIELD(struct settings, name, type)
#define MULTIPLIER(name, value) FIELD(name, REAL), .preset = (value), .min = 1, .max = 1e6

static const char *const SLOPE_METRICS[] = {"none", "average", "maximum", "triangle", NULL};

static const wend_parameter PARAMETERS[] = {
    {FIELD(initial_epsilon, REAL), .preset = "3", .min = 1, .max = 100,
     .help = "the first path costs at most this many times the best on the lattice"},
    {FIELD(epsilon_step, REAL), .preset = "0.2", .min = 0.01, .max = 100,
     .help = "how far below the proven bound each further round aims"},
    {FIELD(final_epsilon, REAL), .preset = "1", .min = 1, .max = 100,
     .help = "the bound at which to stop, if time allows"},
    {FIELD(first_solution, BOOL), .preset = "false", .help = "whether to stop at the first path"},

    {FIELD(spacing, INTEGER), .preset = "0", .unit = "cells", .max = 100,
     .help = "from site to site; 0 suits it to the robot, or takes 1 with a primitive file"},
    {FIELD(refinements, INTEGER), .preset = "1", .max = MAX_REFINEMENTS,
     .help = "how often a generated lattice that holds no path gives way to one twice as fine"},
    {FIELD(primitive_file, PATH), .help = "an SBPL .mprim file, in place of generated primitives"},
    {FIELD(headings, INTEGER), .preset = "16", .min = 4, .max = MAX_HEADINGS,
     .help = "at each site; a multiple of 4"},
    {FIELD(end_headings, INTEGER), .preset = "5", .min = 1, .max = 33,
     .help = "that a primitive may end in, centred on the one it starts in; odd"},
    {FIELD(reach, REAL), .preset = "0", .unit = "m", .max = 1e3,
     .help = "to the farthest site that a primitive leads to; 0 suits it to the robot"},
    {FIELD(sparseness, REAL), .preset = "0.07", .max = 1,
     .help = "leaves a primitive out if shorter ones replace it for this share more"},
    {FIELD(min_turning_radius, REAL), .preset = "0", .unit = "m", .max = 1e3,
     .help = "leaves out tighter curves; a car's own radius holds anyway"},
    {FIELD(max_length, REAL), .preset = "0", .unit = "m", .max = 1e3,
     .help = "leaves out longer primitives; 0 for no limit"},

    {FIELD(forward, BOOL), .preset = "true", .help = "whether to drive forward"},
    {FIELD(reverse, BOOL), .preset = "true", .help = "whether to back up, if the robot can"},
    {FIELD(lateral, BOOL), .preset = "true", .help = "whether to move sideways, if the robot can"},
    {FIELD(pivots, BOOL), .preset = "true",
     .help = "whether to turn on the spot, if the robot can"},
    {MULTIPLIER(forward_cost, "1"), .help = "factor on the time driven straight ahead"},
    {MULTIPLIER(reverse_cost, "1.5"), .help = "factor on the time driven straight back"},
    {MULTIPLIER(lateral_cost, "1.2"), .help = "factor on the time driven straight sideways"},
    {MULTIPLIER(forward_turn_cost, "1.05"),
     .help = "factor on the time in forward curves; never less than forward_cost"},
    {MULTIPLIER(reverse_turn_cost, "1.6"),
     .help = "factor on the time in curves in reverse; never less than reverse_cost"},
    {MULTIPLIER(lateral_turn_cost, "1.25"),
     .help = "factor on the time turning while moving sideways; never less than lateral_cost"},
    {MULTIPLIER(pivot_cost, "1"), .help = "factor on the time turning on the spot"},
    {FIELD(soft_cost, REAL), .preset = "2", .max = 1e3,
     .help = "a metre at the highest soft cost counts as this many metres more"},

    {FIELD(slope_metric, CHOICE), .preset = "none", .choices = SLOPE_METRICS,
     .help = "what a move on a 3D map pays for: nothing, its slope, or its length with the climb"},
    {FIELD(slope_cost, REAL), .preset = "1", .max = 1e3,
     .help = "share of a move's cost added for a radian of average or maximum slope"},
    {FIELD(incline, REAL), .preset = "0.1", .unit = "rad", .max = 1.5,
     .help = "the slope above which the next two apply"},
    {FIELD(incline_heading, REAL), .preset = "90deg", .unit = "rad", .max = 1.5708,
     .help = "how far from straight up or down the robot may face on its steepest slope"},
    {FIELD(forward_downhill, BOOL), .preset = "true",
     .help = "whether to drive down inclines forward"},
    {FIELD(edge_distance, REAL), .preset = "0", .unit = "m", .max = 1,
     .help = "on a 3D map, ground this near to a wall or brink has a soft cost"},
};

static wend_status check_settings(const struct settings *settings, wend_error *error)
{
    if (settings->headings % 4 != 0)
        return wend_fail(error, WEND_BAD_CONFIG, "headings is %d, but must be a multiple of 4",
                         settings->headings);
    if (settings->end_headings % 2 == 0 || settings->end_headings > settings->headings + 1)
        return wend_fail(error, WEND_BAD_CONFIG,
                         "end_headings is %d, but must be odd and at most %d",
                         settings->end_headings, settings->headings + 1);
    if (settings->final_epsilon > settings->initial_epsilon)
        return wend_fail(error, WEND_BAD_CONFIG,
                         "final_epsilon is %g, but must not exceed initial_epsilon, which is %g",
                         settings->final_epsilon, settings->initial_epsilon);
    return WEND_OK;
}

static wend_status create(const wend_setup *setup, void **self, wend_error *error)
{
    wend_status status = check_settings(setup->settings, error);
    if (status != WEND_OK)
        return status;
    struct planner *planner = calloc(1, sizeof *planner);
    if (!planner)
        return wend_out_of_memory(error);
    planner->host = setup->host;
    planner->first_path = wend_trajectory_new();
    model_init(&planner->model, setup->settings, setup->robot);
    *self = planner;
    return WEND_OK;
}

static void destroy(void *self)
{
    struct planner *planner = self;
    for (size_t i = 0; i < WEND_COUNT(planner->levels); i++) {
        lattice_free(&planner->levels[i].lattice);
        free(planner->levels[i].hops.items);
    }
    floor_free(&planner->floor);
    relief_free(&planner->relief);
    search_free(&planner->search);
    wend_guide_map_free(&planner->guide_map);
    wend_guide_free(&planner->guide);
    wend_trajectory_free(&planner->first_path);
    free(planner->trail);
    free(planner);
}

static wend_status prepare(void *self, const wend_world *world, wend_rect changed,
                           wend_error *error)
{
    struct planner *planner = self;
    if (!world->surface && !wend_guide_map_update(&planner->guide_map, world, &planner->model.body,
                                                  (wend_guide_options){0}, changed))
        return wend_out_of_memory(error);
    return planner_make_level(planner, 0, world->grid.resolution, error);
}

static void forget(void *self)
{
    wend_guide_forget(&((struct planner *)self)->guide);
}

static wend_status plan(void *self, const wend_plan_request *request, wend_plan_result *result,
                        wend_error *error)
{
    /* Listing the primitives for another resolution replaces those that `prepare` made. */
    wend_status status = planner_make_level(self, 0, request->world->grid.resolution, error);
    return status == WEND_OK ? planner_plan(self, request, result, error) : status;
}

static int32_t kind_of(const struct primitive *primitive)
{
    const double along = 0.1;
    wend_motion first = primitive->pieces[0].motion;
    if (primitive->length == 0)
        return WEND_PRIMITIVE_PIVOT;
    if (first.glides && fabs(first.sideways) > along * fabs(first.forward))
        return WEND_PRIMITIVE_LATERAL;
    return first.forward < 0 ? WEND_PRIMITIVE_REVERSE : WEND_PRIMITIVE_FORWARD;
}

static bool show_primitive(const struct lattice *lattice, const struct primitive *primitive,
                           wend_primitive_visitor visit, void *context)
{
    wend_trajectory path = wend_trajectory_new();
    bool has_memory =
        wend_trajectory_start(&path, lattice_pose(lattice, 0, 0, primitive->start_heading)) &&
        primitive_append(primitive, &path);
    wend_pose *poses = has_memory ? calloc(path.count, sizeof *poses) : NULL;
    has_memory = poses != NULL;
    for (uint32_t i = 0; has_memory && i < path.count; i++)
        poses[i] = path.states[i].pose;
    if (has_memory)
        visit(context, &(wend_primitive){sizeof(wend_primitive), kind_of(primitive),
                                         primitive->start_heading, primitive->end_heading,
                                         lattice->heading_count, path.count, poses,
                                         lattice->spacing, primitive->cost});
    free(poses);
    wend_trajectory_free(&path);
    return has_memory;
}

static wend_status list_primitives(void *self, double resolution, wend_primitive_visitor visit,
                                   void *context, wend_error *error)
{
    const double finest = 1e-4, coarsest = 100;
    if (!(resolution >= finest && resolution <= coarsest))
        return wend_fail(error, WEND_BAD_CONFIG,
                         "the resolution is %g m, but must be from %g to %g", resolution, finest,
                         coarsest);
    struct planner *planner = self;
    const struct lattice *lattice = &planner->levels[0].lattice;
    wend_status status = planner_make_level(planner, 0, resolution, error);
    for (size_t i = 0; status == WEND_OK && i < lattice->count; i++)
        if (!show_primitive(lattice, &lattice->primitives[i], visit, context))
            status = wend_out_of_memory(error);
    return status;
}

static const void *extension(void *self, const char *id)
{
    static const wend_primitives primitives = {sizeof primitives, list_primitives};
    (void)self;
    return strcmp(id, WEND_EXT_PRIMITIVES) == 0 ? &primitives : NULL;
}

static const wend_planner FUNCTIONS = {sizeof FUNCTIONS, plan, prepare, forget};

static const wend_plugin PLUGIN = {
    WEND_PLUGIN_HEAD,
    .kind = WEND_KIND_PLANNER,
    .drives = WEND_ANY_DRIVE,
    .capabilities = WEND_PLANS_ANY_HEADING | WEND_PLANS_VIA_POINTS | WEND_PLANS_SOFT_COSTS |
                    WEND_PLANS_ANYTIME | WEND_PLANS_ON_SURFACES,
    .name = "ara_star",
    .version = WEND_VERSION,
    .vendor = "Wend",
    .summary = "anytime search of a state lattice, with a bound on each path's cost",
    .parameters = WEND_PARAMETER_TABLE(PARAMETERS, struct settings),
    .functions = &FUNCTIONS,
    .create = create,
    .destroy = destroy,
    .extension = extension,
};

WEND_EXPORT_PLUGIN(PLUGIN)

/* Rounds the corners, then lets each leg between two stops descend to the least of
 *     data_weight * (distance from the input)^2 + smoothness_weight * curvature^2
 * summed along it. Obstacles and soft costs resist where it would come nearer than it was. */
#include "corners.h"

#include <stdlib.h>
#include <wend/kit/band.h>
#include <wend/kit/memory.h>
#include <wend/kit/path.h>

struct settings {
    double data_weight, smoothness_weight, obstacle_weight, clearance, soft_cost;
    double corner_reach, turning_radius_scale, least_gain;
    int32_t iterations;
};

static const wend_parameter PARAMETERS[] = {
    {WEND_FIELD(struct settings, data_weight, REAL), .preset = "1", .max = 1e6,
     .help = "on the squared distance from the input"},
    {WEND_FIELD(struct settings, smoothness_weight, REAL), .preset = "0.5", .min = 1e-6, .max = 1e6,
     .help = "on the squared curvature"},
    {WEND_FIELD(struct settings, obstacle_weight, REAL), .preset = "100", .max = 1e6,
     .help = "on the square of the clearance that it gives up"},
    {WEND_FIELD(struct settings, clearance, REAL), .preset = "0.15", .unit = "m", .max = 10,
     .help = "beyond the padding; any more than this it gives up freely"},
    {WEND_FIELD(struct settings, soft_cost, REAL), .preset = "2", .max = 1000,
     .help = "a metre at the highest soft cost counts as this many metres more"},
    {WEND_FIELD(struct settings, corner_reach, REAL), .preset = "1", .unit = "m", .max = 100,
     .help = "the farthest from a corner that its curve may start; 0 keeps corners"},
    {WEND_FIELD(struct settings, turning_radius_scale, REAL), .preset = "1.1", .min = 1, .max = 100,
     .help = "no bend is tightened beyond this many of a car's turning radii"},
    {WEND_FIELD(struct settings, least_gain, REAL), .preset = "0.05", .unit = "1/m", .max = 1e6,
     .help = "in summed squared curvature, below which a leg is left as it is"},
    {WEND_FIELD(struct settings, iterations, INTEGER), .preset = "30", .max = 10000,
     .help = "steps of descent, at most"},
};

struct smoother {
    wend_reworker reworker;
    struct rounder rounder;
    wend_trajectory rounded;
    wend_band band;
};

static bool smooth(void *smoother, const wend_world *world, wend_stretch stretch, int gear_before,
                   wend_trajectory *output)
{
    (void)gear_before;
    struct smoother *self = smoother;
    const wend_trajectory *path = &self->rounded;
    if (!round_corners(&self->rounder, world, stretch, &self->rounded))
        return false;
    for (uint32_t at = 0, stop = 0; at + 1 < path->count; at = stop) {
        stop = wend_next_stop(path->states, path->count, at);
        if (!wend_band_lay(&self->band, world, (wend_stretch){path->states + at, stop - at + 1}) ||
            !wend_band_settle(&self->band, output))
            return false;
    }
    return true;
}

static wend_status optimize(void *self, const wend_optimize_request *request,
                            wend_trajectory *output, wend_error *error)
{
    return wend_rework(&((struct smoother *)self)->reworker, smooth, self, request, output, error);
}

static wend_status create(const wend_setup *setup, void **self, wend_error *error)
{
    const struct settings *settings = setup->settings;
    struct smoother *smoother = calloc(1, sizeof *smoother);
    if (!smoother)
        return wend_out_of_memory(error);
    wend_reworker_init(&smoother->reworker, setup);
    smoother->rounder = (struct rounder){&smoother->reworker, settings->corner_reach,
                                         settings->soft_cost, wend_trajectory_new()};
    smoother->rounded = wend_trajectory_new();
    smoother->band.reworker = &smoother->reworker;
    smoother->band.weights = (wend_band_weights){
        .anchor = settings->data_weight / settings->smoothness_weight,
        .repulsion = settings->obstacle_weight / settings->smoothness_weight,
        .soft = settings->soft_cost / settings->smoothness_weight,
        .clearance = settings->clearance,
        .radius_scale = settings->turning_radius_scale,
        .least_gain = settings->least_gain,
        .iterations = (uint32_t)settings->iterations,
    };
    *self = smoother;
    return WEND_OK;
}

static void destroy(void *smoother)
{
    struct smoother *self = smoother;
    wend_band_free(&self->band);
    wend_trajectory_free(&self->rounded);
    wend_trajectory_free(&self->rounder.curve);
    wend_reworker_free(&self->reworker);
    free(self);
}

static const wend_optimizer FUNCTIONS = {sizeof FUNCTIONS, optimize};

static const wend_plugin PLUGIN = {
    WEND_PLUGIN_HEAD,
    .kind = WEND_KIND_OPTIMIZER,
    .drives = WEND_ANY_DRIVE,
    .name = "gradient_smoother",
    .version = WEND_VERSION,
    .vendor = "Wend",
    .summary = "rounds corners and evens out bends, keeping cusps and the turning radius",
    .parameters = WEND_PARAMETER_TABLE(PARAMETERS, struct settings),
    .functions = &FUNCTIONS,
    .create = create,
    .destroy = destroy,
};

WEND_EXPORT_PLUGIN(PLUGIN)

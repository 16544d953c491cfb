/* The path just ahead of the robot is a band under tension, which obstacles push away. Each pushes
 * on the discs that cover the footprint, and so both shifts and turns a pose. */
#include "swerve.h"

#include <stdlib.h>
#include <wend/kit/memory.h>
#include <wend/kit/path.h>

struct settings {
    double window, clearance, max_swerve, obstacle_weight, tension, soft_cost;
    double turning_radius_scale, least_gain;
    int32_t iterations;
};

static const wend_parameter PARAMETERS[] = {
    {WEND_FIELD(struct settings, window, REAL), .preset = "5", .unit = "m", .max = INFINITY,
     .flags = WEND_PARAMETER_ABOVE_MIN,
     .help = "how much of the path ahead is a band; more while an obstacle lies across its end"},
    {WEND_FIELD(struct settings, clearance, REAL), .preset = "0.25", .unit = "m", .max = 10,
     .help = "how far beyond the padding obstacles push"},
    {WEND_FIELD(struct settings, max_swerve, REAL), .preset = "1.5", .unit = "m", .max = 100,
     .help = "how far to either side it looks for a way round an obstacle on the path"},
    {WEND_FIELD(struct settings, obstacle_weight, REAL), .preset = "100", .max = 1e6,
     .help = "how hard obstacles push, where the band's stiffness is 1"},
    {WEND_FIELD(struct settings, tension, REAL), .preset = "0.5", .max = 1e6,
     .help = "how hard the band pulls itself short, on the same scale"},
    {WEND_FIELD(struct settings, soft_cost, REAL), .preset = "2", .max = 1000,
     .help = "a metre at the highest soft cost counts as this many metres more"},
    {WEND_FIELD(struct settings, turning_radius_scale, REAL), .preset = "1.1", .min = 1, .max = 100,
     .help = "no bend is tightened beyond this many of a car's turning radii"},
    {WEND_FIELD(struct settings, least_gain, REAL), .preset = "0.05", .max = 1e6,
     .help = "in energy, below which the band is left as it is"},
    {WEND_FIELD(struct settings, iterations, INTEGER), .preset = "40", .min = 1, .max = 10000,
     .help = "moves toward the balance of forces, at most"},
};

/* A slight pull to where the band lay keeps it still where the forces are indifferent. */
static const double ANCHOR = 0.05;

struct elastic {
    const struct settings *settings;
    wend_reworker reworker;
    wend_band band;
};

static bool is_free(const struct elastic *self, const wend_world *world, wend_stretch stretch,
                    double margin)
{
    return wend_stretch_is_free(&(wend_collider){world, &self->reworker.body, margin}, stretch);
}

/* A leg that it cannot free stays as it is, for the navigator to plan round. */
static bool settle_leg(struct elastic *self, const wend_world *world, wend_stretch leg,
                       wend_trajectory *output)
{
    if (is_free(self, world, leg, world->padding))
        return wend_band_lay(&self->band, world, leg) && wend_band_settle(&self->band, output);

    uint32_t first = output->count - 1;
    for (int side = NEARER_SIDE; side <= FARTHER_SIDE; side++) {
        if (!wend_band_lay(&self->band, world, leg))
            return false;
        if (!swerve(&self->band, (enum side)side, self->settings->max_swerve))
            break;
        if (!wend_band_settle(&self->band, output))
            return false;
        wend_stretch settled = {output->states + first, output->count - first};
        if (is_free(self, world, settled, world->padding / 2))
            return true;
        output->count = first + 1;
    }
    return wend_trajectory_append(output, leg.states + 1, leg.count - 1);
}

static bool settle(void *self, const wend_world *world, wend_stretch stretch, int gear_before,
                   wend_trajectory *output)
{
    (void)gear_before;
    for (uint32_t at = 0, stop = 0; at + 1 < stretch.count; at = stop) {
        stop = wend_next_stop(stretch.states, stretch.count, at);
        if (!settle_leg(self, world, (wend_stretch){stretch.states + at, stop - at + 1}, output))
            return false;
    }
    return true;
}

/* After anything that blocks the window, there has to be room to swerve back. */
static uint32_t end_of_window(const struct elastic *self, const wend_optimize_request *request)
{
    const wend_state *states = request->input->states;
    wend_collider collider = {request->world, &self->reworker.body, request->world->padding};
    double way_back = swerve_length(self->reworker.robot, self->settings->max_swerve);
    double left = self->settings->window;
    uint32_t at = request->window_first;
    for (; at < request->window_last && left > 0; at++) {
        left -= wend_pose_distance(states[at].pose, states[at + 1].pose);
        if (left < way_back && !wend_pose_is_free(&collider, states[at + 1].pose))
            left = way_back;
    }
    return at;
}

static wend_status optimize(void *elastic, const wend_optimize_request *request,
                            wend_trajectory *output, wend_error *error)
{
    struct elastic *self = elastic;
    wend_optimize_request near = *request;
    near.window_last = end_of_window(self, request);
    return wend_rework(&self->reworker, settle, self, &near, output, error);
}

static wend_status create(const wend_setup *setup, void **self, wend_error *error)
{
    const struct settings *settings = setup->settings;
    struct elastic *elastic = calloc(1, sizeof *elastic);
    if (!elastic)
        return wend_out_of_memory(error);
    elastic->settings = settings;
    wend_reworker_init(&elastic->reworker, setup);
    elastic->band.reworker = &elastic->reworker;
    elastic->band.weights = (wend_band_weights){
        .anchor = ANCHOR,
        .tension = settings->tension,
        .repulsion = settings->obstacle_weight,
        .soft = settings->soft_cost,
        .clearance = settings->clearance,
        .pushes = true,
        .radius_scale = settings->turning_radius_scale,
        .least_gain = settings->least_gain,
        .iterations = (uint32_t)settings->iterations,
    };
    *self = elastic;
    return WEND_OK;
}

static void destroy(void *elastic)
{
    struct elastic *self = elastic;
    wend_band_free(&self->band);
    wend_reworker_free(&self->reworker);
    free(self);
}

static const wend_optimizer FUNCTIONS = {sizeof FUNCTIONS, optimize};

static const wend_plugin PLUGIN = {
    WEND_PLUGIN_HEAD,
    .kind = WEND_KIND_OPTIMIZER,
    .drives = WEND_ANY_DRIVE,
    .capabilities = WEND_OPTIMIZES_CONTINUOUSLY,
    .name = "elastic_band",
    .version = WEND_VERSION,
    .vendor = "Wend",
    .summary = "keeps the path ahead taut and clear, and swerves round new obstacles",
    .parameters = WEND_PARAMETER_TABLE(PARAMETERS, struct settings),
    .functions = &FUNCTIONS,
    .create = create,
    .destroy = destroy,
};

WEND_EXPORT_PLUGIN(PLUGIN)

#include "filter.h"

#include <stdlib.h>
#include <wend/kit/memory.h>
#include <wend/kit/view.h>

enum { MOST_PARTICLES = 10000000 };

#define FIELD(name, type) WEND_FIELD(struct settings, name, type)
#define POSITIVE .flags = WEND_PARAMETER_ABOVE_MIN

static const wend_parameter PARAMETERS[] = {
    {FIELD(position_noise, REAL), .preset = "0.05", .unit = "m", POSITIVE, .max = 10,
     .help = "standard deviation of the odometry's position after one metre or one radian"},
    {FIELD(heading_noise, REAL), .preset = "0.05", .unit = "rad", POSITIVE, .max = 10,
     .help = "likewise of its heading"},
    {FIELD(start_position_spread, REAL), .preset = "0.15", .unit = "m", .max = 100,
     .help = "standard deviation of the given start's position"},
    {FIELD(start_heading_spread, REAL), .preset = "0.1", .unit = "rad", .max = 10,
     .help = "likewise of its heading"},
    {FIELD(global, BOOL), .preset = "false",
     .help = "whether to search the whole map at the start, even if a start is given"},
    {FIELD(relocalize, BOOL), .preset = "false",
     .help = "whether to search it when scans refute the pose; always so after a global start"},

    {FIELD(min_particles, INTEGER), .preset = "500", .min = 10, .max = MOST_PARTICLES,
     .help = "however sure it is"},
    {FIELD(max_particles, INTEGER), .preset = "4000", .min = 10, .max = MOST_PARTICLES,
     .help = "while tracking; bounds the time that a scan takes"},
    {FIELD(search_particles, INTEGER), .preset = "100000", .min = 10, .max = MOST_PARTICLES,
     .help = "while searching the whole map; allow 200 for each free square metre"},
    {FIELD(divergence, REAL), .preset = "0.05", .min = 0.0001, .max = 1,
     .help = "Kullback-Leibler error allowed in the particles; less takes more of them"},
    {FIELD(update_distance, REAL), .preset = "0.1", .unit = "m", POSITIVE, .max = 10,
     .help = "travel after which a scan counts as a new view"},
    {FIELD(update_turn, REAL), .preset = "0.1", .unit = "rad", POSITIVE, .max = WEND_PI,
     .help = "likewise of turning"},

    {FIELD(beams, INTEGER), .preset = "90", .min = 10, .max = MAX_RETURNS,
     .help = "how many of a scan's returns are used, evenly spread"},
    {FIELD(independent_beams, INTEGER), .preset = "30", .min = 1, .max = MAX_RETURNS,
     .help = "how many independent returns a view is worth, as neighbours share their errors"},
    {FIELD(hit_deviation, REAL), .preset = "0.1", .unit = "m", .min = 0.001, .max = 2,
     .help = "of a return from the mapped surface; at least one cell is used"},
    {FIELD(stray_likelihood, REAL), .preset = "0.05", .min = 1e-6, .max = 1,
     .help = "of a return far from any surface, relative to one that is on a surface"},

    {FIELD(min_match, REAL), .preset = "0.4", POSITIVE, .max = 1,
     .help = "share of returns on mapped surfaces, below which it coasts on odometry"},
    {FIELD(found_match, REAL), .preset = "0.7", POSITIVE, .max = 1,
     .help = "likewise, which it takes to be found, since a wrong place can match in part"},
    {FIELD(max_conflict, REAL), .preset = "0.3", .max = 1,
     .help = "share of the beams that reach a mapped surface which may pass through it"},
    {FIELD(position_widening, REAL), .preset = "0.1", .unit = "m", .max = 10,
     .help = "spread added to the position by one second of coasting"},
    {FIELD(heading_widening, REAL), .preset = "0.05", .unit = "rad", .max = 10,
     .help = "likewise to the heading"},
    {FIELD(lost_spread, REAL), .preset = "0.5", .unit = "m", POSITIVE, .max = INFINITY,
     .help = "spread of the particles at which it is lost; a radian counts as a metre"},
    {FIELD(blind_distance, REAL), .preset = "2", .unit = "m", POSITIVE, .max = INFINITY,
     .help = "from the place of the last scan, at which it is lost"},
    {FIELD(patience, INTEGER), .preset = "3", .min = 1, .max = 1000,
     .help = "conflicting scans in a row that make it lost, and good ones that end that"},
};

struct mcl {
    const wend_host *host;
    struct filter filter;
};

static wend_status reset(void *self, const wend_localizer_start *start, wend_error *error)
{
    return filter_reset(&((struct mcl *)self)->filter, start, error);
}

/* Each is a stroke along its heading. A search has too many to show them all. */
static void show_particles(const struct mcl *mcl)
{
    const struct particles *particles = &mcl->filter.particles;
    uint32_t stride = 1 + (particles->count - 1) / (uint32_t)mcl->filter.settings->max_particles;
    wend_point tip = {2 * mcl->filter.field.grid.resolution, 0};
    for (uint32_t i = 0; i < particles->count; i += stride) {
        wend_pose pose = particle_pose(particles->items[i]);
        wend_point ends[] = {wend_position(pose), wend_out_of(wend_frame_of(pose), tip)};
        mcl->host->draw(mcl->host, "particles", WEND_DRAW_SEGMENTS, ends, 2);
    }
}

static void observe(void *self, const wend_sensor_frame *frame, wend_pose odometry)
{
    struct mcl *mcl = self;
    wend_view view = wend_view_of((wend_pose){0}, frame->mount);
    if (frame->kind != WEND_SENSOR_SCAN || !wend_view_is_level(&view))
        return;
    filter_observe(&mcl->filter, frame, odometry);
    mcl->host->count(mcl->host, "particles", mcl->filter.particles.count);
    if (mcl->host->is_watched(mcl->host))
        show_particles(mcl);
}

static void estimate(void *self, wend_pose odometry, wend_estimate *estimate)
{
    filter_estimate(&((struct mcl *)self)->filter, odometry, estimate);
}

static wend_status create(const wend_setup *setup, void **self, wend_error *error)
{
    const struct settings *settings = setup->settings;
    if (settings->min_particles > settings->max_particles ||
        settings->max_particles > settings->search_particles)
        return wend_fail(error, WEND_BAD_CONFIG,
                         "min_particles (%d), max_particles (%d) and search_particles (%d) must "
                         "each be at least the one before",
                         settings->min_particles, settings->max_particles,
                         settings->search_particles);
    struct mcl *mcl = calloc(1, sizeof *mcl);
    if (!mcl)
        return wend_out_of_memory(error);
    mcl->host = setup->host;
    mcl->filter.settings = settings;
    mcl->filter.robot = setup->robot;
    *self = mcl;
    return WEND_OK;
}

static void destroy(void *self)
{
    filter_free(&((struct mcl *)self)->filter);
    free(self);
}

static const wend_localizer FUNCTIONS = {sizeof FUNCTIONS, reset, observe, estimate};

static const wend_plugin PLUGIN = {
    WEND_PLUGIN_HEAD,
    .kind = WEND_KIND_LOCALIZER,
    .drives = WEND_ANY_DRIVE,
    .capabilities = WEND_LOCALIZES_GLOBALLY,
    .name = "mcl",
    .version = WEND_VERSION,
    .vendor = "Wend",
    .summary = "a particle filter that matches lidar scans to the map, and knows when it is lost",
    .parameters = WEND_PARAMETER_TABLE(PARAMETERS, struct settings),
    .functions = &FUNCTIONS,
    .create = create,
    .destroy = destroy,
};

WEND_EXPORT_PLUGIN(PLUGIN)

#include "update.h"

#include <stdlib.h>
#include <wend/kit/body.h>

/* Marks fade in batches, since each batch has the host repaint. */
static const double FADE_PERIOD_S = 0.5;

#define FIELD(name, type) WEND_FIELD(struct settings, name, type)

static const wend_parameter PARAMETERS[] = {
    {FIELD(sensors, TEXT), .flags = WEND_PARAMETER_LIST,
     .help = "the names of the sensors to use, all of which must speak; by default, any that do"},
    {FIELD(mark_range, REAL), .preset = "8", .unit = "m", .min = 0.01, .max = 1000,
     .help = "returns from farther away clear, but do not mark"},
    {FIELD(min_height, REAL), .preset = "0.05", .unit = "m", .min = -100, .max = 100,
     .help = "lower returns are the floor; not applied to level scans and cones"},
    {FIELD(max_height, REAL), .preset = "0", .unit = "m", .max = 100,
     .help = "likewise, higher returns pass overhead; 0 for the robot's height"},
    {FIELD(body_margin, REAL), .preset = "0.02", .unit = "m", .max = 10,
     .help = "returns this near the footprint are the robot itself"},
    {FIELD(range_noise, REAL), .preset = "0.01", .unit = "m", .max = 1,
     .help = "standard deviation of a range; marks may fall short of a surface by as much"},
    {FIELD(hit_probability, REAL), .preset = "0.7", .min = 0.51, .max = 0.99,
     .help = "that a cell is occupied, given one frame with a return from it"},
    {FIELD(miss_probability, REAL), .preset = "0.2", .min = 0.01, .max = 0.49,
     .help = "that it is occupied, given one frame that sees through it"},
    {FIELD(mark_probability, REAL), .preset = "0.65", .min = 0.5, .max = 0.99,
     .help = "at which a cell is marked; it stays so until the odds are even again"},
    {FIELD(fade_time, REAL), .preset = "60", .unit = "s", .max = 1e9,
     .help = "in which the surest mark fades once it is out of sight; 0 for never"},
    {FIELD(keep_range, REAL), .preset = "1", .unit = "m", .max = 1000,
     .help = "marks this near the robot do not fade, since they may be in a blind spot"},
};

static void destroy(void *self)
{
    struct layer *layer = self;
    wend_roster_free(&layer->roster);
    evidence_free(&layer->evidence);
    free(layer);
}

static wend_status create(const wend_setup *setup, void **self, wend_error *error)
{
    struct layer *layer = calloc(1, sizeof *layer);
    if (!layer)
        return wend_out_of_memory(error);
    layer->settings = setup->settings;
    if (!wend_roster_init(&layer->roster, layer->settings->sensors)) {
        destroy(layer);
        return wend_out_of_memory(error);
    }
    *self = layer;
    return WEND_OK;
}

static wend_status reset(void *self, const wend_layer_scene *scene, wend_error *error)
{
    struct layer *layer = self;
    const struct settings *settings = layer->settings;
    double highest = settings->max_height > 0 ? settings->max_height : scene->robot->height;
    if (settings->min_height >= highest)
        return wend_fail(error, WEND_BAD_CONFIG,
                         "min_height (%g m) must be below max_height or the robot's height (%g m)",
                         settings->min_height, highest);
    wend_body body;
    wend_body_init(&body, scene->robot);
    layer->robot = scene->robot;
    layer->reach = body.reach;
    layer->known = (struct known_shapes){.map = scene->map};
    layer->faded_at = INFINITY;
    layer->is_out_of_memory = false;
    wend_roster_reset(&layer->roster);
    return evidence_reset(&layer->evidence, &scene->map->grid) ? WEND_OK
                                                               : wend_out_of_memory(error);
}

static void observe(void *self, const wend_sensor_frame *frame, wend_pose pose)
{
    struct layer *layer = self;
    uint32_t sensor = wend_roster_hear(&layer->roster, frame);
    if (sensor != WEND_NOT_LISTED)
        take_frame(layer, frame, sensor, pose);
}

static void advance(void *self, double now, wend_pose pose, wend_layer_news *news)
{
    struct layer *layer = self;
    layer->pose = pose;
    layer->faded_at = wend_min(layer->faded_at, now);
    if (now - layer->faded_at >= FADE_PERIOD_S) {
        fade(layer, now - layer->faded_at);
        layer->faded_at = now;
    }
    evidence_report(&layer->evidence, news);
    /* Returns that could not be stored leave the robot as blind as silence does. */
    news->data_age = layer->is_out_of_memory ? INFINITY : wend_roster_age(&layer->roster, now);
    layer->is_out_of_memory = false;
}

static wend_status mark(void *self, wend_canvas *canvas, wend_error *error)
{
    (void)error;
    struct layer *layer = self;
    known_shapes_look_in(&layer->known, canvas->world);
    evidence_paint(&layer->evidence, canvas);
    return WEND_OK;
}

static void clear(void *self, wend_rect area)
{
    forget(self, area);
}

static void commit(void *self)
{
    struct evidence *evidence = &((struct layer *)self)->evidence;
    for (size_t i = 1; i < evidence->count; i++)
        evidence->spots[i].is_committed = evidence->spots[i].is_marked;
}

static const wend_layer FUNCTIONS = {
    .size = sizeof FUNCTIONS,
    .reset = reset,
    .observe = observe,
    .advance = advance,
    .mark = mark,
    .clear = clear,
    .commit = commit,
};

static const wend_plugin PLUGIN = {
    WEND_PLUGIN_HEAD,
    .kind = WEND_KIND_LAYER,
    .drives = WEND_ANY_DRIVE,
    .name = "obstacles",
    .version = WEND_VERSION,
    .vendor = "Wend",
    .summary = "what lidars, point clouds, depth images and range cones see, as log-odds occupancy",
    .parameters = WEND_PARAMETER_TABLE(PARAMETERS, struct settings),
    .functions = &FUNCTIONS,
    .create = create,
    .destroy = destroy,
};

WEND_EXPORT_PLUGIN(PLUGIN)

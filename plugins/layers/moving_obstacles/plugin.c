#include "tracks.h"

#include <stdlib.h>
#include <wend/kit/grid.h>
#include <wend/kit/roster.h>
#include <wend/layer.h>

#define FIELD(name, type) WEND_FIELD(struct settings, name, type)

static const wend_parameter PARAMETERS[] = {
    {FIELD(sensors, TEXT), .flags = WEND_PARAMETER_LIST,
     .help = "the names of the level lidars to use, all of which must speak; by default, any"},
    {FIELD(range, REAL), .preset = "10", .unit = "m", .min = 0.1, .max = 1000,
     .help = "within which things are tracked"},
    {FIELD(cluster_gap, REAL), .preset = "0.2", .unit = "m", .min = 0.01, .max = 10,
     .help = "neighbouring returns this close belong to one thing"},
    {FIELD(max_radius, REAL), .preset = "1", .unit = "m", .min = 0.01, .max = 100,
     .help = "anything larger is taken for a wall"},
    {FIELD(body_margin, REAL), .preset = "0.02", .unit = "m", .max = 10,
     .help = "returns this near the footprint are the robot itself"},
    {FIELD(min_speed, REAL), .preset = "0.15", .unit = "m/s", .min = 0.01, .max = 100,
     .help = "anything slower counts as still"},
    {FIELD(max_speed, REAL), .preset = "4", .unit = "m/s", .min = 0.1, .max = 100,
     .help = "the fastest that something newly seen may be going"},
    {FIELD(agility, REAL), .preset = "0.4", .unit = "m/s", .min = 0.001, .max = 100,
     .help = "standard deviation of a velocity's change in a second; more is quicker but noisier"},
    {FIELD(coast_time, REAL), .preset = "1", .unit = "s", .min = 0.01, .max = 60,
     .help = "for which something out of sight is still predicted"},
};

struct layer {
    const struct settings *settings;
    const wend_robot *robot;
    wend_grid grid;
    wend_roster roster;
    struct history *histories; /* one for each sensor on the roster */
    size_t history_count, history_capacity;
    struct blobs blobs;
    struct tracks tracks;
    double now;
    bool had_movers, is_out_of_memory;
};

static void destroy(void *self)
{
    struct layer *layer = self;
    for (size_t i = 0; i < layer->history_count; i++)
        history_free(&layer->histories[i]);
    free(layer->histories);
    free(layer->tracks.items);
    blobs_free(&layer->blobs);
    wend_roster_free(&layer->roster);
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
    (void)error;
    struct layer *layer = self;
    layer->robot = scene->robot;
    layer->grid = scene->map->grid;
    layer->tracks.count = layer->tracks.last_id = 0;
    layer->had_movers = layer->is_out_of_memory = false;
    for (size_t i = 0; i < layer->history_count; i++)
        layer->histories[i].count = 0;
    wend_roster_reset(&layer->roster);
    return WEND_OK;
}

static bool take_sweep(struct layer *layer, struct sweep *sweep, uint32_t sensor)
{
    if (!WEND_RESERVE(layer->histories, layer->history_capacity, (size_t)sensor + 1))
        return false;
    while (layer->history_count <= sensor)
        layer->histories[layer->history_count++] = (struct history){0};
    sweep->history = &layer->histories[sensor];
    return blobs_find(&layer->blobs, sweep) &&
           tracks_update(&layer->tracks, &layer->blobs, sweep) &&
           history_add(&layer->histories[sensor], &sweep->scan);
}

static void observe(void *self, const wend_sensor_frame *frame, wend_pose pose)
{
    struct layer *layer = self;
    struct sweep sweep = {.settings = layer->settings,
                          .robot = layer->robot,
                          .pose = pose,
                          .scan = {*frame, wend_view_of(pose, frame->mount)}};
    if (frame->kind != WEND_SENSOR_SCAN || !wend_view_is_level(&sweep.scan.view))
        return;
    uint32_t sensor = wend_roster_hear(&layer->roster, frame);
    if (sensor != WEND_NOT_LISTED && !take_sweep(layer, &sweep, sensor))
        layer->is_out_of_memory = true;
}

static void advance(void *self, double now, wend_pose pose, wend_layer_news *news)
{
    (void)pose;
    struct layer *layer = self;
    layer->now = now;
    tracks_drop_unseen(&layer->tracks, now - layer->settings->coast_time);
    bool has_movers = false;
    for (size_t i = 0; i < layer->tracks.count; i++)
        has_movers |= layer->tracks.items[i].is_moving;
    news->movers_changed = has_movers || layer->had_movers;
    layer->had_movers = has_movers;
    news->data_age = layer->is_out_of_memory ? INFINITY : wend_roster_age(&layer->roster, now);
    layer->is_out_of_memory = false;
}

static wend_status mark(void *self, wend_canvas *canvas, wend_error *error)
{
    const struct layer *layer = self;
    for (size_t i = 0; i < layer->tracks.count; i++) {
        wend_mover mover = track_at(&layer->tracks.items[i], layer->now);
        if (layer->tracks.items[i].is_moving && !canvas->add_movers(canvas, &mover, 1))
            return wend_out_of_memory(error);
    }
    return WEND_OK;
}

static void clear(void *self, wend_rect area)
{
    struct layer *layer = self;
    for (size_t i = 0; i < layer->tracks.count; i++) {
        wend_point at = track_at(&layer->tracks.items[i], layer->now).position;
        wend_rect cell = wend_cells_under(&layer->grid, (wend_box){at, at});
        if (!wend_rect_is_empty(wend_rect_intersection(cell, area)))
            layer->tracks.items[i].seen = -INFINITY;
    }
    tracks_drop_unseen(&layer->tracks, layer->now - layer->settings->coast_time);
}

static const wend_layer FUNCTIONS = {
    .size = sizeof FUNCTIONS,
    .reset = reset,
    .observe = observe,
    .advance = advance,
    .mark = mark,
    .clear = clear,
};

static const wend_plugin PLUGIN = {
    WEND_PLUGIN_HEAD,
    .kind = WEND_KIND_LAYER,
    .drives = WEND_ANY_DRIVE,
    .name = "moving_obstacles",
    .version = WEND_VERSION,
    .vendor = "Wend",
    .summary = "things that move, tracked in lidar scans and predicted at constant velocity",
    .parameters = WEND_PARAMETER_TABLE(PARAMETERS, struct settings),
    .functions = &FUNCTIONS,
    .create = create,
    .destroy = destroy,
};

WEND_EXPORT_PLUGIN(PLUGIN)

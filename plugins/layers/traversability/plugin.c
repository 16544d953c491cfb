/* The surface of a 3D map, kept up to date from point clouds and depth images. */
#include "sightings.h"

#include <stdlib.h>
#include <wend/kit/body.h>
#include <wend/kit/footing.h>
#include <wend/kit/memory.h>
#include <wend/kit/terrain.h>
#include <wend/layer.h>

struct settings {
    int32_t min_support, fill;
    double initial_patch, range, noise, memory, rate;
};

#define FIELD(name, type) WEND_FIELD(struct settings, name, type)

static const wend_parameter PARAMETERS[] = {
    {FIELD(min_support, INTEGER), .preset = "4", .min = 3, .max = 9,
     .help = "of the 9 cells round a patch, how many must hold ground for it to be known"},
    {FIELD(fill, INTEGER), .preset = "7", .min = 5, .max = 9,
     .help = "of the 8 cells round an empty one, how many make it ground too; 9 for never"},
    {FIELD(initial_patch, REAL), .preset = "0", .unit = "m", .max = 20,
     .help = "radius of level ground assumed round the first pose, in cells where none was seen"},
    {FIELD(range, REAL), .preset = "6", .unit = "m", .max = 1000,
     .help = "of the sensed points that are used; 0 to use none"},
    {FIELD(noise, REAL), .preset = "0.05", .unit = "m", .max = 1,
     .help = "a sensed point this near to something on the map is taken to be that"},
    {FIELD(memory, REAL), .preset = "10", .unit = "s", .min = 0.1, .max = 1e9,
     .help = "how long a point above the ground lasts after it was last seen"},
    {FIELD(rate, REAL), .preset = "5", .unit = "Hz", .min = 0.1, .max = 100,
     .help = "at most, of updates to the surface"},
};

struct layer {
    const struct settings *settings;
    const wend_robot *robot;
    wend_terrain *terrain;
    wend_world world; /* only its grid and surface */
    struct sightings sightings;
    bool has_started, ran_out_of_memory;
    double updated_at, heard_at; /* the second is NaN until a frame comes */
};

static wend_status create(const wend_setup *setup, void **self, wend_error *error)
{
    struct layer *layer = calloc(1, sizeof *layer);
    if (!layer)
        return wend_out_of_memory(error);
    layer->settings = setup->settings;
    *self = layer;
    return WEND_OK;
}

static void destroy(void *self)
{
    struct layer *layer = self;
    wend_terrain_free(layer->terrain);
    sightings_free(&layer->sightings);
    free(layer);
}

static wend_status reset(void *self, const wend_layer_scene *scene, wend_error *error)
{
    struct layer *layer = self;
    const struct settings *settings = layer->settings;
    wend_terrain_free(layer->terrain);
    sightings_free(&layer->sightings);
    *layer = (struct layer){settings, scene->robot, .world.grid = scene->map->grid,
                            .updated_at = -INFINITY, .heard_at = NAN};
    if (scene->map->cloud_count == 0)
        return wend_fail(error, WEND_UNSUPPORTED, "needs a 3D map, such as a .ply or .pcd file");
    if (!sightings_init(&layer->sightings, &layer->world.grid))
        return wend_out_of_memory(error);
    wend_status status = wend_terrain_new(
        scene->map, scene->robot, (wend_terrain_options){settings->min_support, settings->fill},
        &layer->terrain, error);
    if (status == WEND_OK)
        layer->world.surface = wend_terrain_surface(layer->terrain);
    return status;
}

/* How far a point lies above the highest solid that starts below it in one cell: 0 or less inside,
 * and infinite if there is none. */
static double height_over(const struct layer *layer, wend_point at, double z)
{
    const wend_surface *surface = layer->world.surface;
    size_t cell = wend_cell_at(&layer->world.grid, at);
    double height = INFINITY;
    if (cell == WEND_OFF_GRID)
        return height;
    for (uint32_t i = surface->first_patch[cell]; i < surface->first_patch[cell + 1]; i++) {
        double top = wend_ground_height(&layer->world, i, at);
        if (z >= wend_min(wend_patch_of(surface, i)->bottom, top) - layer->settings->noise)
            height = z - top;
    }
    return height;
}

static bool is_known(const struct layer *layer, wend_vector point)
{
    double noise = layer->settings->noise;
    if (height_over(layer, (wend_point){point.x, point.y}, point.z) <= noise)
        return true;
    for (uint32_t way = 0; way < 8; way++) {
        wend_point near = {point.x + noise * wend_way_x(way), point.y + noise * wend_way_y(way)};
        if (height_over(layer, near, point.z) <= noise)
            return true;
    }
    return false;
}

/* What stands on the ground may go away again. New ground, with nothing under it, stays. */
static void note_point(struct layer *layer, wend_vector point, double stamp, wend_pose robot)
{
    wend_point at = {point.x, point.y};
    double highest = robot.z + layer->robot->max_step +
                     tan(layer->robot->max_slope) * wend_distance(at, wend_position(robot));
    bool is_ground = point.z <= highest && isinf(height_over(layer, at, point.z));
    layer->ran_out_of_memory |=
        !sightings_note(&layer->sightings, point, !is_known(layer, point),
                        is_ground ? INFINITY : stamp + layer->settings->memory);
}

static void observe(void *self, const wend_sensor_frame *frame, wend_pose pose)
{
    struct layer *layer = self;
    double range = layer->settings->range;
    if ((frame->kind != WEND_SENSOR_CLOUD && frame->kind != WEND_SENSOR_DEPTH) || range == 0)
        return;
    layer->heard_at = fmax(layer->heard_at, frame->stamp);
    wend_view view = wend_view_of(pose, frame->mount);
    for (uint32_t row = 0; row < frame->height; row++)
        for (uint32_t column = 0; column < frame->width; column++) {
            wend_vector point;
            if (!wend_return_at(frame, column, row, &point) ||
                wend_dot(point, point) > range * range)
                continue;
            point = wend_along(view.origin, wend_view_turn(&view, point), 1);
            wend_point on_robot = wend_into(wend_frame_of(pose), (wend_point){point.x, point.y});
            if (wend_footprint_distance(layer->robot, on_robot) > 0)
                note_point(layer, point, frame->stamp, pose);
        }
}

/* A sensor cannot see the ground that its robot stands on. */
static void lay_initial_patch(struct layer *layer, wend_pose pose)
{
    const wend_grid *grid = &layer->world.grid;
    double radius = layer->settings->initial_patch;
    wend_point centre = wend_position(pose);
    wend_rect cells = wend_cells_under(grid, wend_box_grown((wend_box){centre, centre}, radius));
    for (int32_t y = cells.y0; y < cells.y1; y++)
        for (int32_t x = cells.x0; x < cells.x1; x++) {
            wend_point at = wend_cell_centre(grid, x, y);
            if (wend_distance(at, centre) < radius &&
                isinf(height_over(layer, at, pose.z + layer->robot->height)))
                layer->ran_out_of_memory |= !sightings_note(
                    &layer->sightings, (wend_vector){at.x, at.y, pose.z}, true, INFINITY);
        }
}

static void advance(void *self, double now, wend_pose pose, wend_layer_news *news)
{
    struct layer *layer = self;
    struct sightings *sightings = &layer->sightings;
    if (!layer->has_started)
        lay_initial_patch(layer, pose);
    layer->has_started = true;
    news->data_age = isnan(layer->heard_at) ? 0 : now - layer->heard_at;
    if (now >= layer->updated_at && now < layer->updated_at + 1 / layer->settings->rate)
        return;
    sightings_drop(sightings, now, (wend_rect){0});
    news->changed = sightings->changed;
    if (wend_rect_is_empty(news->changed) && !layer->ran_out_of_memory)
        return;
    if (wend_terrain_update(layer->terrain, news->changed, sightings->xyz, sightings->count))
        sightings->changed = (wend_rect){0};
    else
        layer->ran_out_of_memory = true;
    if (layer->ran_out_of_memory)
        news->changed = wend_grid_rect(&layer->world.grid);
    layer->updated_at = now;
}

static wend_status mark(void *self, wend_canvas *canvas, wend_error *error)
{
    struct layer *layer = self;
    canvas->surface = layer->world.surface;
    return layer->ran_out_of_memory ? wend_out_of_memory(error) : WEND_OK;
}

/* Sensed ground and the initial patch are kept, or the robot would be left standing on nothing. */
static void clear(void *self, wend_rect area)
{
    sightings_drop(&((struct layer *)self)->sightings, -INFINITY, area);
}

static const wend_layer FUNCTIONS = {sizeof FUNCTIONS, reset, observe,
                                     advance,          mark,  .clear = clear};

static const wend_plugin PLUGIN = {
    WEND_PLUGIN_HEAD,
    .kind = WEND_KIND_LAYER,
    .drives = WEND_ANY_DRIVE,
    .capabilities = WEND_LAYER_READS_CLOUDS,
    .name = "traversability",
    .version = WEND_VERSION,
    .vendor = "Wend",
    .summary = "where a robot can drive on a 3D map, by step, slope, support and headroom",
    .parameters = WEND_PARAMETER_TABLE(PARAMETERS, struct settings),
    .functions = &FUNCTIONS,
    .create = create,
    .destroy = destroy,
};

WEND_EXPORT_PLUGIN(PLUGIN)

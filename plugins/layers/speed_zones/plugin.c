#include <stdlib.h>
#include <wend/kit/mask.h>
#include <wend/kit/polygon.h>
#include <wend/layer.h>

/* A mask that works out to zero or less has the robot creep: on the plane, zero means no limit. */
static const double LEAST_LIMIT = 0.05;

enum { PERCENT, METRES_A_SECOND };
static const char *const UNITS[] = {"percent", "m/s", NULL};

struct zone {
    wend_polygon outline;
    double max_speed;
};

struct settings {
    const char *mask;
    int32_t unit;
    double base, multiplier;
    wend_list zones;
};

static const wend_parameter ZONE[] = {
    {WEND_FIELD(struct zone, outline, POLYGON), .unit = "m", .flags = WEND_PARAMETER_REQUIRED,
     .help = "in the map frame"},
    {WEND_FIELD(struct zone, max_speed, REAL), .unit = "m/s", .min = 0.05, .max = 100,
     .flags = WEND_PARAMETER_REQUIRED, .help = "while the robot's base is inside"},
};

static const wend_parameter_table ZONE_TABLE = WEND_PARAMETER_TABLE(ZONE, struct zone);

static const wend_parameter PARAMETERS[] = {
    {WEND_FIELD(struct settings, mask, PATH),
     .help = "a ROS map in scale or raw mode; the limit is base + multiplier x value, and 0 means "
             "none"},
    {WEND_FIELD(struct settings, unit, CHOICE), .preset = "percent", .choices = UNITS,
     .help = "of the mask's limits; a percentage is of the robot's max_speed"},
    {WEND_FIELD(struct settings, base, REAL), .preset = "0",
     .help = "added to each of the mask's limits"},
    {WEND_FIELD(struct settings, multiplier, REAL), .preset = "1",
     .help = "on each of the mask's values"},
    {WEND_FIELD(struct settings, zones, GROUP), .group = &ZONE_TABLE, .flags = WEND_PARAMETER_LIST,
     .help = "areas with a limit; where several overlap, the lowest holds"},
};

struct layer {
    const struct settings *settings;
    wend_mask mask;
    double unit_speed;
    wend_arena arena;
    wend_shape *outlines; /* local frame */
};

static wend_status create(const wend_setup *setup, void **self, wend_error *error)
{
    struct layer layer = {.settings = setup->settings};
    wend_status status = wend_mask_read(&layer.mask, setup->host, layer.settings->mask, error);
    if (status != WEND_OK)
        return status;
    if (!(*self = malloc(sizeof layer)))
        return wend_out_of_memory(error);
    *(struct layer *)*self = layer;
    return WEND_OK;
}

static void destroy(void *self)
{
    wend_arena_free(&((struct layer *)self)->arena);
    free(self);
}

static wend_status reset(void *self, const wend_layer_scene *scene, wend_error *error)
{
    struct layer *layer = self;
    const struct zone *zones = layer->settings->zones.items;
    layer->unit_speed = layer->settings->unit == PERCENT ? scene->robot->max_speed / 100 : 1;
    wend_mask_lay_over(&layer->mask, &scene->map->grid);
    wend_arena_free(&layer->arena);
    layer->outlines =
        wend_arena_array(&layer->arena, layer->settings->zones.count, sizeof *layer->outlines);
    for (uint32_t i = 0; i < layer->settings->zones.count; i++)
        if (!layer->outlines || !wend_local_shape(&layer->arena, &scene->map->grid,
                                                  zones[i].outline, &layer->outlines[i]))
            return wend_out_of_memory(error);
    return WEND_OK;
}

static void lower_limit(wend_canvas *canvas, int32_t x, int32_t y, double limit)
{
    float *cell = &canvas->speed_limit[wend_cell_index(&canvas->world->grid, x, y)];
    if (*cell == 0 || limit < *cell)
        *cell = (float)limit;
}

static void shade_mask(const struct layer *layer, wend_canvas *canvas)
{
    const struct settings *settings = layer->settings;
    for (int32_t y = canvas->area.y0; y < canvas->area.y1; y++) {
        for (int32_t x = canvas->area.x0; x < canvas->area.x1; x++) {
            uint8_t value =
                wend_mask_value(&layer->mask, wend_cell_centre(&canvas->world->grid, x, y));
            double limit = (settings->base + settings->multiplier * value) * layer->unit_speed;
            if (value > 0)
                lower_limit(canvas, x, y, wend_clamp(limit, LEAST_LIMIT, 1e6));
        }
    }
}

/* A cell that the zone only touches takes its limit too. */
static void shade_zone(wend_canvas *canvas, const wend_shape *zone, double limit)
{
    const wend_grid *grid = &canvas->world->grid;
    wend_rect area = wend_rect_intersection(canvas->area, wend_cells_under(grid, zone->bounds));
    for (int32_t y = area.y0; y < area.y1; y++)
        for (int32_t x = area.x0; x < area.x1; x++)
            if (wend_polygon_distance(zone->outline, wend_cell_centre(grid, x, y)) <
                wend_distance_excess(canvas->world))
                lower_limit(canvas, x, y, limit);
}

static wend_status shade(void *self, wend_canvas *canvas, wend_error *error)
{
    (void)error;
    const struct layer *layer = self;
    const struct zone *zones = layer->settings->zones.items;
    if (layer->mask.map)
        shade_mask(layer, canvas);
    for (uint32_t i = 0; i < layer->settings->zones.count; i++)
        shade_zone(canvas, &layer->outlines[i], zones[i].max_speed);
    return WEND_OK;
}

static const wend_layer FUNCTIONS = {sizeof FUNCTIONS, .reset = reset, .shade = shade};

static const wend_plugin PLUGIN = {
    WEND_PLUGIN_HEAD,
    .kind = WEND_KIND_LAYER,
    .drives = WEND_ANY_DRIVE,
    .capabilities = WEND_LAYER_LIMITS_SPEED,
    .name = "speed_zones",
    .version = WEND_VERSION,
    .vendor = "Wend",
    .summary = "speed limits by place, from a Nav2 mask or polygons",
    .parameters = WEND_PARAMETER_TABLE(PARAMETERS, struct settings),
    .functions = &FUNCTIONS,
    .create = create,
    .destroy = destroy,
};

WEND_EXPORT_PLUGIN(PLUGIN)

/* Keep-out zones are solid like any obstacle, so the whole footprint stays out of them. */
#include "closure.h"

#include <stdlib.h>
#include <wend/kit/mask.h>
#include <wend/kit/paint.h>

struct settings {
    const char *mask;
    wend_list zones;
};

static const wend_parameter PARAMETERS[] = {
    {WEND_FIELD(struct settings, mask, PATH),
     .help = "a ROS map whose occupied cells are forbidden; lesser values are soft costs"},
    {WEND_FIELD(struct settings, zones, POLYGON), .flags = WEND_PARAMETER_LIST, .unit = "m",
     .help = "forbidden areas, in the map frame"},
};

struct layer {
    const struct settings *settings;
    const wend_host *host;
    wend_mask mask;
    bool has_storeys;
    struct closure closure;
    wend_arena arena; /* what follows, for the current map */
    uint8_t *cost;    /* of the mask, and among storeys of the zones too; else NULL */
    wend_shape *zones;
};

static wend_status create(const wend_setup *setup, void **self, wend_error *error)
{
    struct layer layer = {setup->settings, setup->host};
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
    closure_free(&((struct layer *)self)->closure);
    wend_arena_free(&((struct layer *)self)->arena);
    free(self);
}

/* Every cell that a run of the mask's cells overlaps, however little. The run is drawn a hair
 * smaller, so that where the grids line up it does not spill into the neighbours. */
static void forbid_run(struct layer *layer, const wend_grid *grid, wend_rect run)
{
    double size = layer->mask.map->grid.resolution, hair = 1e-3 * wend_min(size, grid->resolution);
    wend_box box = wend_box_grown(
        (wend_box){{run.x0 * size, run.y0 * size}, {run.x1 * size, run.y1 * size}}, -hair);
    wend_point corners[] = {box.min, {box.max.x, box.min.y}, box.max, {box.min.x, box.max.y}};
    for (size_t i = 0; i < WEND_COUNT(corners); i++)
        corners[i] = wend_out_of(layer->mask.frame, corners[i]);
    wend_shape shape = wend_polygon_shape((wend_polygon){corners, WEND_COUNT(corners)});
    wend_paint_shape(grid, wend_grid_rect(grid), &shape, layer->cost);
}

static void transfer_mask(struct layer *layer, const wend_grid *grid)
{
    for (int32_t y = 0; y < grid->height; y++) {
        for (int32_t x = 0; x < grid->width; x++) {
            uint8_t value = wend_mask_value(&layer->mask, wend_cell_centre(grid, x, y));
            if (value < WEND_OCCUPANCY_FULL)
                layer->cost[wend_cell_index(grid, x, y)] = wend_cost_of_occupancy(value);
        }
    }
    const wend_map *mask = layer->mask.map;
    for (int32_t y = 0; y < mask->grid.height; y++) {
        const uint8_t *row = mask->occupancy + wend_cell_index(&mask->grid, 0, y);
        for (int32_t x = 0; x < mask->grid.width; x++) {
            int32_t first = x;
            while (x < mask->grid.width && row[x] == WEND_OCCUPANCY_FULL)
                x++;
            if (x > first)
                forbid_run(layer, grid, (wend_rect){first, y, x, y + 1});
        }
    }
}

/* A surface has neither shapes nor costs, so its planner knows only of whole cells. */
static void prepare_for_storeys(struct layer *layer, const wend_grid *grid)
{
    for (uint32_t i = 0; i < layer->settings->zones.count; i++)
        wend_paint_shape(grid, wend_grid_rect(grid), &layer->zones[i], layer->cost);
    bool has_soft_costs = false;
    for (size_t i = 0; i < wend_cell_count(grid); i++)
        has_soft_costs |= layer->cost[i] != WEND_COST_FREE && layer->cost[i] != WEND_COST_LETHAL;
    if (has_soft_costs)
        layer->host->log(layer->host, WEND_LOG_WARNING,
                         "on a 3D map, the planner avoids only the mask's occupied cells, and "
                         "not its lesser values");
}

static wend_status reset(void *self, const wend_layer_scene *scene, wend_error *error)
{
    struct layer *layer = self;
    const wend_grid *grid = &scene->map->grid;
    wend_list zones = layer->settings->zones;
    layer->has_storeys = scene->map->cloud_count > 0;
    bool has_cells = layer->mask.map || layer->has_storeys;
    closure_free(&layer->closure);
    wend_arena_free(&layer->arena);
    layer->zones = wend_arena_array(&layer->arena, zones.count, sizeof *layer->zones);
    layer->cost = has_cells ? wend_arena_array(&layer->arena, wend_cell_count(grid), 1) : NULL;
    if (!layer->zones || (has_cells && !layer->cost))
        return wend_out_of_memory(error);
    for (uint32_t i = 0; i < zones.count; i++)
        if (!wend_local_shape(&layer->arena, grid, ((const wend_polygon *)zones.items)[i],
                              &layer->zones[i]))
            return wend_out_of_memory(error);
    wend_mask_lay_over(&layer->mask, grid);
    if (layer->mask.map)
        transfer_mask(layer, grid);
    if (layer->has_storeys)
        prepare_for_storeys(layer, grid);
    return WEND_OK;
}

static wend_status close_storeys(struct layer *layer, wend_canvas *canvas, wend_error *error)
{
    if (!canvas->surface)
        return wend_fail(error, WEND_BAD_CONFIG,
                         "on a 3D map, list it after the layer that makes the surface");
    canvas->surface =
        closure_of(&layer->closure, canvas->surface, &canvas->world->grid, layer->cost);
    return canvas->surface ? WEND_OK : wend_out_of_memory(error);
}

static wend_status mark(void *self, wend_canvas *canvas, wend_error *error)
{
    struct layer *layer = self;
    for (int32_t y = canvas->area.y0; layer->cost && y < canvas->area.y1; y++) {
        for (int32_t x = canvas->area.x0; x < canvas->area.x1; x++) {
            size_t cell = wend_cell_index(&canvas->world->grid, x, y);
            wend_raise_cost(&canvas->cost[cell], layer->cost[cell]);
        }
    }
    if (layer->has_storeys)
        return close_storeys(layer, canvas, error);
    return canvas->add_shapes(canvas, layer->zones, layer->settings->zones.count)
               ? WEND_OK
               : wend_out_of_memory(error);
}

static const wend_layer FUNCTIONS = {sizeof FUNCTIONS, .reset = reset, .mark = mark};

static const wend_plugin PLUGIN = {
    WEND_PLUGIN_HEAD,
    .kind = WEND_KIND_LAYER,
    .drives = WEND_ANY_DRIVE,
    .name = "keepout",
    .version = WEND_VERSION,
    .vendor = "Wend",
    .summary = "areas that no part of the robot may enter, from a Nav2 mask or polygons",
    .parameters = WEND_PARAMETER_TABLE(PARAMETERS, struct settings),
    .functions = &FUNCTIONS,
    .create = create,
    .destroy = destroy,
};

WEND_EXPORT_PLUGIN(PLUGIN)

#include "resample.h"

#include <stdlib.h>
#include <string.h>
#include <wend/kit/memory.h>
#include <wend/kit/paint.h>

#define SHARE(name) WEND_FIELD(struct thresholds, name, REAL), .min = 0, .max = 0.99

static const wend_parameter PARAMETERS[] = {
    {SHARE(free_below), .preset = "0.25",
     .help = "a cell that is less likely to be occupied is free"},
    {SHARE(occupied_above), .preset = "0.65",
     .help = "one that is likelier is an obstacle; between the two, it has a soft cost"},
};

/* Changes are reported for squares of this many cells a side. */
enum { BLOCK = 32 };

struct layer {
    struct thresholds thresholds;
    wend_map map;
    uint8_t *occupancy;
    bool *has_changed; /* for each block */
    int32_t block_columns;
    wend_rect covered; /* by the last grid */
    bool has_heard, has_news;
};

static wend_status create(const wend_setup *setup, void **self, wend_error *error)
{
    const struct thresholds *thresholds = setup->settings;
    if (thresholds->free_below > thresholds->occupied_above)
        return wend_fail(error, WEND_BAD_CONFIG, "free_below must not be above occupied_above");
    struct layer *layer = *self = calloc(1, sizeof *layer);
    if (!layer)
        return wend_out_of_memory(error);
    layer->thresholds = *thresholds;
    return WEND_OK;
}

static void forget(struct layer *layer)
{
    free(layer->occupancy);
    free(layer->has_changed);
    *layer = (struct layer){layer->thresholds};
}

static void destroy(void *self)
{
    forget(self);
    free(self);
}

static wend_status reset(void *self, const wend_layer_scene *scene, wend_error *error)
{
    struct layer *layer = self;
    const wend_grid *grid = &scene->map->grid;
    forget(layer);
    if (scene->map->cloud_count > 0)
        return wend_fail(error, WEND_UNSUPPORTED, "it needs a flat map, and this one is 3D");
    layer->block_columns = grid->width / BLOCK + 1;
    layer->occupancy = malloc(wend_cell_count(grid));
    layer->has_changed =
        calloc((size_t)layer->block_columns * (size_t)(grid->height / BLOCK + 1), sizeof(bool));
    if (!layer->occupancy || !layer->has_changed)
        return wend_out_of_memory(error);
    memset(layer->occupancy, WEND_OCCUPANCY_UNKNOWN, wend_cell_count(grid));
    layer->map = (wend_map){sizeof layer->map, .grid = *grid, .occupancy = layer->occupancy};
    return WEND_OK;
}

static bool *block_at(const struct layer *layer, int32_t x, int32_t y)
{
    return &layer->has_changed[y / BLOCK * layer->block_columns + x / BLOCK];
}

/* One row of one block. */
static void take_piece(struct layer *layer, const struct overlay *overlay, int32_t x, int32_t y)
{
    const wend_grid *grid = &layer->map.grid;
    int32_t end = x + BLOCK < grid->width ? x + BLOCK : grid->width;
    uint8_t piece[BLOCK], *cells = layer->occupancy + wend_cell_index(grid, x, y);
    overlay_row(overlay, x, end, y, piece);
    if (memcmp(cells, piece, (size_t)(end - x)) == 0)
        return;
    memcpy(cells, piece, (size_t)(end - x));
    *block_at(layer, x, y) = layer->has_news = true;
}

static void observe(void *self, const wend_sensor_frame *frame, wend_pose pose)
{
    (void)pose;
    struct layer *layer = self;
    if (frame->kind != WEND_SENSOR_GRID)
        return;
    const wend_grid *grid = &layer->map.grid;
    struct overlay overlay = overlay_of(frame, grid, layer->thresholds);
    wend_rect covered = wend_cells_under(grid, overlay.bounds);
    wend_rect area = wend_rect_union(covered, layer->covered);
    for (int32_t y = area.y0; y < area.y1; y++)
        for (int32_t x = area.x0 - area.x0 % BLOCK; x < area.x1; x += BLOCK)
            take_piece(layer, &overlay, x, y);
    layer->covered = covered;
    layer->has_heard = true;
}

/* A mapper speaks only now and then, so its map never grows stale. */
static void advance(void *self, double now, wend_pose pose, wend_layer_news *news)
{
    (void)now;
    (void)pose;
    struct layer *layer = self;
    wend_rect all = wend_grid_rect(&layer->map.grid);
    news->data_age = layer->has_heard ? 0 : INFINITY;
    for (int32_t y = 0; layer->has_news && y < all.y1; y += BLOCK)
        for (int32_t x = 0; x < all.x1; x += BLOCK) {
            bool *has_changed = block_at(layer, x, y);
            if (*has_changed)
                news->also_changed(
                    news, wend_rect_intersection(all, (wend_rect){x, y, x + BLOCK, y + BLOCK}));
            *has_changed = false;
        }
    layer->has_news = false;
}

static wend_status mark(void *self, wend_canvas *canvas, wend_error *error)
{
    return wend_paint_map(canvas, &((struct layer *)self)->map, error);
}

static const wend_layer FUNCTIONS = {sizeof FUNCTIONS, .reset = reset, .observe = observe,
                                     .advance = advance, .mark = mark};

static const wend_plugin PLUGIN = {
    WEND_PLUGIN_HEAD,
    .kind = WEND_KIND_LAYER,
    .drives = WEND_ANY_DRIVE,
    .capabilities = WEND_LAYER_READS_GRIDS,
    .name = "live_map",
    .version = WEND_VERSION,
    .vendor = "Wend",
    .summary = "the newest grid from a mapper, for driving while SLAM builds the map",
    .parameters = WEND_PARAMETER_TABLE(PARAMETERS, struct thresholds),
    .functions = &FUNCTIONS,
    .create = create,
    .destroy = destroy,
};

WEND_EXPORT_PLUGIN(PLUGIN)

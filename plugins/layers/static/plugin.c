#include <stdlib.h>
#include <wend/kit/memory.h>
#include <wend/kit/paint.h>

struct layer {
    const wend_map *map;
};

static wend_status create(const wend_setup *setup, void **self, wend_error *error)
{
    (void)setup;
    *self = calloc(1, sizeof(struct layer));
    return *self ? WEND_OK : wend_out_of_memory(error);
}

static wend_status reset(void *self, const wend_layer_scene *scene, wend_error *error)
{
    (void)error;
    ((struct layer *)self)->map = scene->map;
    return WEND_OK;
}

static wend_status mark(void *self, wend_canvas *canvas, wend_error *error)
{
    return wend_paint_map(canvas, ((struct layer *)self)->map, error);
}

static const wend_layer FUNCTIONS = {sizeof FUNCTIONS, .reset = reset, .mark = mark};

static const wend_plugin PLUGIN = {
    WEND_PLUGIN_HEAD,
    .kind = WEND_KIND_LAYER,
    .drives = WEND_ANY_DRIVE,
    .name = "static",
    .version = WEND_VERSION,
    .vendor = "Wend",
    .summary = "the map's own cells and shapes; degrees of occupancy become soft costs",
    .functions = &FUNCTIONS,
    .create = create,
    .destroy = free,
};

WEND_EXPORT_PLUGIN(PLUGIN)

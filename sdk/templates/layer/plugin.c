/* A layer that adds a round obstacle to the map.
 * wend/layer.h says what a layer is given and what it owes. */
#include <wend/kit/memory.h>
#include <wend/kit/paint.h>
#include <wend/kit/plain.h>

struct settings {
    wend_point centre;
    double radius;
};

static const wend_parameter PARAMETERS[] = {
    {WEND_FIELD(struct settings, centre, POINT), .preset = "[0, 0]", .unit = "m",
     .help = "of the obstacle, in the map frame"},
    {WEND_FIELD(struct settings, radius, REAL), .preset = "0.5", .unit = "m", .max = 1000,
     .help = "of the obstacle"},
};

static wend_status mark(void *self, wend_canvas *canvas, wend_error *error)
{
    const struct settings *settings = ((const wend_setup *)self)->settings;

    /* Users write places in the map frame, and plugins work in the grid's local frame. */
    wend_point centre = wend_into(wend_frame_of(canvas->world->grid.origin), settings->centre);
    wend_shape obstacle = wend_circle_shape(centre, settings->radius);
    return canvas->add_shapes(canvas, &obstacle, 1) ? WEND_OK : wend_out_of_memory(error);
}

static const wend_layer FUNCTIONS = {sizeof FUNCTIONS, .mark = mark};

static const wend_plugin PLUGIN = {
    WEND_PLUGIN_HEAD,
    .kind = WEND_KIND_LAYER,
    .drives = WEND_ANY_DRIVE,
    .name = "@NAME@",
    .version = "0.1.0",
    .vendor = "unknown",
    .summary = "adds a round obstacle to the map",
    .parameters = WEND_PARAMETER_TABLE(PARAMETERS, struct settings),
    .functions = &FUNCTIONS,
    .create = wend_create_plain,
    .destroy = free,
};

WEND_EXPORT_PLUGIN(PLUGIN)

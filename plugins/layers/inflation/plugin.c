/* Hard padding is a gap that the true footprint must keep. Soft padding is a cost for the base,
 * which starts where the hard padding ends for the narrowest side of the robot. */
#include <stdlib.h>
#include <wend/kit/body.h>
#include <wend/kit/memory.h>
#include <wend/kit/paint.h>

enum { LINEAR, EXPONENTIAL, RECIPROCAL };
static const char *const DECAYS[] = {"linear", "exponential", "reciprocal", NULL};

struct settings {
    double safety_distance, inflation_radius;
    int32_t decay;
    double steepness;
};

static const wend_parameter PARAMETERS[] = {
    {WEND_FIELD(struct settings, safety_distance, REAL), .preset = "0", .unit = "m", .max = 50,
     .help = "hard padding: the gap that paths keep between footprint and obstacles"},
    {WEND_FIELD(struct settings, inflation_radius, REAL), .preset = "0.5", .unit = "m", .max = 50,
     .help = "soft padding: how far beyond the hard padding its cost reaches; 0 for none"},
    {WEND_FIELD(struct settings, decay, CHOICE), .preset = "exponential", .choices = DECAYS,
     .help = "how that cost falls to zero"},
    {WEND_FIELD(struct settings, steepness, REAL), .preset = "3", .min = 0.01, .max = 100,
     .help = "k in exp(-k s) or 1 / (1 + k s), where s runs from 0 to 1 across the soft padding"},
};

enum { CURVE_STEPS = 1024 };

struct layer {
    const struct settings *settings;
    double hard_radius;
    uint8_t curve[CURVE_STEPS];
};

static double decayed(const struct settings *settings, double share)
{
    if (settings->decay == LINEAR)
        return 1 - share;
    double rate = settings->steepness * share;
    return settings->decay == EXPONENTIAL ? exp(-rate) : 1 / (1 + rate);
}

static wend_status create(const wend_setup *setup, void **self, wend_error *error)
{
    struct layer *layer = calloc(1, sizeof *layer);
    if (!layer)
        return wend_out_of_memory(error);
    layer->settings = setup->settings;
    /* Each curve is lowered to end at zero, so that the padding has no rim. */
    double at_rim = decayed(layer->settings, 1);
    for (int i = 0; i < CURVE_STEPS; i++) {
        double height = (decayed(layer->settings, (double)i / CURVE_STEPS) - at_rim) / (1 - at_rim);
        layer->curve[i] = (uint8_t)lround(height * WEND_COST_MAX_SOFT);
    }
    *self = layer;
    return WEND_OK;
}

static wend_status reset(void *self, const wend_layer_scene *scene, wend_error *error)
{
    (void)error;
    struct layer *layer = self;
    wend_body body;
    wend_body_init(&body, scene->robot);
    layer->hard_radius = body.base_radius + layer->settings->safety_distance;
    return WEND_OK;
}

static wend_status shade(void *self, wend_canvas *canvas, wend_error *error)
{
    const struct layer *layer = self;
    const wend_world *world = canvas->world;
    float hard = (float)layer->hard_radius;
    float outer = (float)(layer->hard_radius + layer->settings->inflation_radius);
    if (outer > (float)world->distance_limit)
        return wend_fail(error, WEND_BAD_CONFIG,
                         "the padding reaches %.2f m, beyond the %.2f m that distances are kept "
                         "for; raise world.distance_limit",
                         outer, world->distance_limit);
    canvas->padding = wend_max(canvas->padding, layer->settings->safety_distance);

    float steps_per_metre = outer > hard ? (CURVE_STEPS - 1) / (outer - hard) : 0;
    for (int32_t y = canvas->area.y0; y < canvas->area.y1; y++) {
        size_t row = wend_cell_index(&world->grid, 0, y);
        const float *distance = world->distance + row;
        uint8_t *cost = canvas->cost + row;
        for (int32_t x = canvas->area.x0; x < canvas->area.x1; x++) {
            if (distance[x] >= outer || cost[x] >= WEND_COST_PADDING)
                continue;
            wend_raise_cost(&cost[x],
                            distance[x] < hard
                                ? WEND_COST_PADDING
                                : layer->curve[(int)((distance[x] - hard) * steps_per_metre)]);
        }
    }
    return WEND_OK;
}

static const wend_layer FUNCTIONS = {sizeof FUNCTIONS, .reset = reset, .shade = shade};

static const wend_plugin PLUGIN = {
    WEND_PLUGIN_HEAD,
    .kind = WEND_KIND_LAYER,
    .drives = WEND_ANY_DRIVE,
    .name = "inflation",
    .version = WEND_VERSION,
    .vendor = "Wend",
    .summary = "hard padding that paths stay out of, and soft padding that they prefer to",
    .parameters = WEND_PARAMETER_TABLE(PARAMETERS, struct settings),
    .functions = &FUNCTIONS,
    .create = create,
    .destroy = free,
};

WEND_EXPORT_PLUGIN(PLUGIN)

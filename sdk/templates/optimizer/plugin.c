/* An optimizer that swaps a path for the direct curve between its ends, where that is free.
 * wend/optimizer.h says what an optimizer is given and what it owes. */
#include <stdlib.h>
#include <wend/kit/memory.h>
#include <wend/kit/path.h>
#include <wend/kit/rework.h>

struct settings {
    double min_gain;
};

static const wend_parameter PARAMETERS[] = {
    {WEND_FIELD(struct settings, min_gain, REAL), .preset = "0.1", .unit = "m", .max = 1e6,
     .help = "a curve that saves less than this is not taken"},
};

struct optimizer {
    const struct settings *settings;
    wend_reworker reworker;
};

static wend_status create(const wend_setup *setup, void **self, wend_error *error)
{
    struct optimizer *optimizer = *self = calloc(1, sizeof *optimizer);
    if (!optimizer)
        return wend_out_of_memory(error);
    optimizer->settings = setup->settings;
    wend_reworker_init(&optimizer->reworker, setup);
    return WEND_OK;
}

static void destroy(void *self)
{
    wend_reworker_free(&((struct optimizer *)self)->reworker);
    free(self);
}

/* Proposes a new shape for one stretch. The kit keeps the old one if the new one collides. */
static bool reshape(void *self, const wend_world *world, wend_stretch stretch, int gear_before,
                    wend_trajectory *output)
{
    (void)world;
    (void)gear_before;
    const struct optimizer *optimizer = self;
    wend_steering steering = wend_steering_for(optimizer->reworker.robot);
    wend_curve direct =
        wend_steer(&steering, stretch.states[0].pose, stretch.states[stretch.count - 1].pose);
    double gain = wend_path_length(stretch.states, stretch.count) - direct.cost;
    if (gain < optimizer->settings->min_gain)
        return wend_trajectory_append(output, stretch.states + 1, stretch.count - 1);
    return wend_append_curve(output, &direct);
}

static wend_status optimize(void *self, const wend_optimize_request *request,
                            wend_trajectory *output, wend_error *error)
{
    struct optimizer *optimizer = self;
    return wend_rework(&optimizer->reworker, reshape, optimizer, request, output, error);
}

static const wend_optimizer FUNCTIONS = {sizeof FUNCTIONS, .optimize = optimize};

static const wend_plugin PLUGIN = {
    WEND_PLUGIN_HEAD,
    .kind = WEND_KIND_OPTIMIZER,
    .drives = WEND_ANY_DRIVE,
    .name = "@NAME@",
    .version = "0.1.0",
    .vendor = "unknown",
    .summary = "takes the direct curve where that is free",
    .parameters = WEND_PARAMETER_TABLE(PARAMETERS, struct settings),
    .functions = &FUNCTIONS,
    .create = create,
    .destroy = destroy,
};

WEND_EXPORT_PLUGIN(PLUGIN)

/* A localizer that trusts its first guess and the odometry since: dead reckoning.
 * wend/localizer.h says what a localizer is given and what it owes. */
#include <stdlib.h>
#include <wend/kit/geometry.h>
#include <wend/kit/memory.h>
#include <wend/localizer.h>

struct settings {
    double drift;
};

static const wend_parameter PARAMETERS[] = {
    {WEND_FIELD(struct settings, drift, REAL), .preset = "0.01", .max = 1,
     .help = "the error that odometry gathers, in metres and radians for each metre"},
};

struct localizer {
    const struct settings *settings;
    wend_pose pose, odometry; /* both at the moment of the last fix */
    double position_spread, heading_spread;
};

static wend_status create(const wend_setup *setup, void **self, wend_error *error)
{
    struct localizer *localizer = *self = calloc(1, sizeof *localizer);
    if (!localizer)
        return wend_out_of_memory(error);
    localizer->settings = setup->settings;
    return WEND_OK;
}

static wend_status reset(void *self, const wend_localizer_start *start, wend_error *error)
{
    struct localizer *localizer = self;
    if (!start->has_guess)
        return wend_fail(error, WEND_UNSUPPORTED, "dead reckoning needs a first guess");
    *localizer = (struct localizer){localizer->settings, start->guess, start->odometry,
                                    start->position_spread, start->heading_spread};
    return WEND_OK;
}

/* To do better than odometry, match the frame against the world that `reset` was given, and take
 * the outcome as a new fix. */
static void observe(void *self, const wend_sensor_frame *frame, wend_pose odometry)
{
    (void)self;
    (void)frame;
    (void)odometry;
}

static void estimate(void *self, wend_pose odometry, wend_estimate *estimate)
{
    const struct localizer *localizer = self;
    wend_pose moved = wend_relative(localizer->odometry, odometry);
    double drift = localizer->settings->drift * wend_norm(moved.x, moved.y);
    estimate->fix = WEND_FIX_COASTING;
    estimate->pose = wend_compose(localizer->pose, moved);
    estimate->covariance[0] = estimate->covariance[4] = pow(localizer->position_spread + drift, 2);
    estimate->covariance[8] = pow(localizer->heading_spread + drift, 2);
}

static const wend_localizer FUNCTIONS = {sizeof FUNCTIONS, .reset = reset, .observe = observe,
                                         .estimate = estimate};

static const wend_plugin PLUGIN = {
    WEND_PLUGIN_HEAD,
    .kind = WEND_KIND_LOCALIZER,
    .drives = WEND_ANY_DRIVE,
    .name = "@NAME@",
    .version = "0.1.0",
    .vendor = "unknown",
    .summary = "dead reckoning from the first guess",
    .parameters = WEND_PARAMETER_TABLE(PARAMETERS, struct settings),
    .functions = &FUNCTIONS,
    .create = create,
    .destroy = free,
};

WEND_EXPORT_PLUGIN(PLUGIN)

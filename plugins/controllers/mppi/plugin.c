#include "mppi.h"

#include <stdlib.h>
#include <wend/kit/memory.h>

#define FIELD(name, kind) WEND_FIELD(struct settings, name, kind)

static const char *const INSTRUCTIONS[] = {"best", "portable", "scalar", NULL};

static const wend_parameter PARAMETERS[] = {
    {FIELD(rollouts, INTEGER), .preset = "512", .min = LANES, .max = 65536,
     .help = "plans tried in each cycle; rounded up to a multiple of 32"},
    {FIELD(steps, INTEGER), .preset = "56", .min = 8, .max = 1000, .help = "in each rollout"},
    {FIELD(time_step, REAL), .preset = "0.06", .unit = "s", .min = 0.005, .max = 0.2,
     .help = "of one step; times `steps`, how far it looks ahead"},
    {FIELD(temperature, REAL), .preset = "0.05", .unit = "s", .min = 1e-4, .max = 100,
     .help = "a rollout that costs this much more has 1/e of the weight"},
    {FIELD(speed_noise, REAL), .preset = "0.5", .max = 10,
     .help = "spread of the samples, as a share of the path's speed"},
    {FIELD(offset_noise, REAL), .preset = "0.6", .unit = "m", .max = 100,
     .help = "spread of the samples to either side of the path"},
    {FIELD(heading_noise, REAL), .preset = "0.2", .unit = "rad", .max = 1,
     .help = "spread of the samples in heading, for holonomic robots"},
    {FIELD(max_offset, REAL), .preset = "1.5", .unit = "m", .max = 100,
     .help = "the farthest it steers from the path; with 0 it only slows down"},
    {FIELD(clearance, REAL), .preset = "0.15", .unit = "m", .min = 0.01, .max = 10,
     .help = "the gap it likes to keep from obstacles, unless the path itself has less"},
    {FIELD(mover_clearance, REAL), .preset = "0.5", .unit = "m", .min = 0.01, .max = 10,
     .help = "the gap it likes to keep from moving obstacles"},
    {FIELD(path_weight, REAL), .preset = "0.15", .unit = "1/m", .max = 1000,
     .help = "cost of being a metre off the path, where standing still costs 1"},
    {FIELD(obstacle_weight, REAL), .preset = "2", .max = 1000,
     .help = "cost of having none of `clearance` left"},
    {FIELD(mover_weight, REAL), .preset = "10", .max = 1000,
     .help = "cost of having none of `mover_clearance` left"},
    {FIELD(braking, REAL), .preset = "0.8", .min = 0.05, .max = 1,
     .help = "the share of the robot's braking that it counts on"},
    {FIELD(instructions, CHOICE), .preset = "best", .choices = INSTRUCTIONS,
     .help = "best takes AVX2 where there is any; all give the same commands"},
};

static void destroy(void *self)
{
    struct mppi *mppi = self;
    free(mppi->batches);
    free(mppi->trails);
    free(mppi);
}

static wend_status create(const wend_setup *setup, void **self, wend_error *error)
{
    const struct settings *settings = setup->settings;
    struct mppi *mppi = calloc(1, sizeof *mppi);
    if (!mppi)
        return wend_out_of_memory(error);
    mppi->settings = settings;
    mppi->robot = setup->robot;
    mppi->host = setup->host;
    mppi->roll_out = choose_roll_out(settings->instructions);
    wend_body_init(&mppi->body, setup->robot);
    model_init(&mppi->model, settings, setup->robot, &mppi->body);

    mppi->batch_count = (uint32_t)(settings->rollouts + LANES - 1) / LANES;
    mppi->batches = calloc(mppi->batch_count, sizeof *mppi->batches);
    mppi->trails = calloc((size_t)settings->steps * LANES, sizeof *mppi->trails);
    if (!mppi->batches || !mppi->trails) {
        destroy(mppi);
        return wend_out_of_memory(error);
    }
    mppi_reset(mppi, 0);
    *self = mppi;
    return WEND_OK;
}

static wend_status control(void *self, const wend_control_request *request, wend_twist *command,
                           wend_error *error)
{
    (void)error;
    *command = mppi_control(self, request);
    return WEND_OK;
}

static void reset(void *self, uint64_t seed)
{
    mppi_reset(self, seed);
}

static const wend_controller FUNCTIONS = {sizeof FUNCTIONS, control, reset};

static const wend_plugin PLUGIN = {
    WEND_PLUGIN_HEAD,
    .kind = WEND_KIND_CONTROLLER,
    .drives = WEND_ANY_DRIVE,
    .capabilities = WEND_CONTROLS_AROUND_OBSTACLES,
    .name = "mppi",
    .version = WEND_VERSION,
    .vendor = "Wend",
    .summary = "steers round obstacles and traffic by weighing hundreds of simulated futures",
    .parameters = WEND_PARAMETER_TABLE(PARAMETERS, struct settings),
    .functions = &FUNCTIONS,
    .create = create,
    .destroy = destroy,
};

WEND_EXPORT_PLUGIN(PLUGIN)

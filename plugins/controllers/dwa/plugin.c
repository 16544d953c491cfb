#include "dwa.h"

#include <stdlib.h>
#include <wend/kit/memory.h>

#define WEIGHT(name, value, text) \
    { \
        WEND_FIELD(struct weights, name, REAL), .preset = (value), .max = 1000, .help = (text) \
    }

static const wend_parameter WEIGHTS[] = {
    WEIGHT(speed, "1", "for standing still where the path allows speed"),
    WEIGHT(heading, "2", "for ending up facing away from the aim"),
    WEIGHT(path, "2", "for each metre from the path"),
    WEIGHT(clearance, "2", "for having none of the clearance left"),
};

static const wend_parameter_table WEIGHT_TABLE = WEND_PARAMETER_TABLE(WEIGHTS, struct weights);

#define FIELD(name, kind) WEND_FIELD(struct settings, name, kind)

static const wend_parameter PARAMETERS[] = {
    {FIELD(weights, GROUP), .group = &WEIGHT_TABLE, .help = "of the four costs"},
    {FIELD(window_time, REAL), .preset = "0.4", .unit = "s", .min = 0.01, .max = 10,
     .help = "the window holds the velocities that can be reached in this time"},
    {FIELD(hold_time, REAL), .preset = "0.4", .unit = "s", .min = 0.1, .max = 10,
     .help = "for which each velocity is simulated; three times this while the path is blocked"},
    {FIELD(horizon, REAL), .preset = "3", .unit = "s", .min = 0.5, .max = 30,
     .help = "how far ahead it minds blockages and moving obstacles"},
    {FIELD(speed_samples, INTEGER), .preset = "5", .min = 2, .max = 50,
     .help = "across the window, forward and for a holonomic robot sideways too"},
    {FIELD(turn_samples, INTEGER), .preset = "11", .min = 2, .max = 100,
     .help = "across the window's turn rates"},
    {FIELD(clearance, REAL), .preset = "0.15", .unit = "m", .min = 0.01, .max = 10,
     .help = "the gap it likes to keep from obstacles, unless the path itself has less"},
    {FIELD(mover_clearance, REAL), .preset = "0.5", .unit = "m", .min = 0.01, .max = 10,
     .help = "the gap it likes to keep from moving obstacles"},
    {FIELD(braking, REAL), .preset = "0.8", .min = 0.05, .max = 1,
     .help = "the share of the robot's braking that it counts on"},
};

static wend_status create(const wend_setup *setup, void **self, wend_error *error)
{
    struct dwa *dwa = calloc(1, sizeof *dwa);
    if (!dwa)
        return wend_out_of_memory(error);
    dwa->settings = setup->settings;
    dwa->robot = setup->robot;
    dwa->host = setup->host;
    wend_body_init(&dwa->body, setup->robot);
    *self = dwa;
    return WEND_OK;
}

static wend_status control(void *self, const wend_control_request *request, wend_twist *command,
                           wend_error *error)
{
    (void)error;
    *command = dwa_control(self, request);
    return WEND_OK;
}

/* A command depends on nothing but its request, so there is nothing to reset. */
static const wend_controller FUNCTIONS = {sizeof FUNCTIONS, control, NULL};

static const wend_plugin PLUGIN = {
    WEND_PLUGIN_HEAD,
    .kind = WEND_KIND_CONTROLLER,
    .drives = WEND_DRIVE_BIT(WEND_DIFFERENTIAL) | WEND_DRIVE_BIT(WEND_HOLONOMIC),
    .capabilities = WEND_CONTROLS_AROUND_OBSTACLES,
    .name = "dwa",
    .version = WEND_VERSION,
    .vendor = "Wend",
    .summary = "takes the best velocity within reach, by speed, heading, path and clearance",
    .parameters = WEND_PARAMETER_TABLE(PARAMETERS, struct settings),
    .functions = &FUNCTIONS,
    .create = create,
    .destroy = free,
};

WEND_EXPORT_PLUGIN(PLUGIN)

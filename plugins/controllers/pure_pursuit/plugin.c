#include "pursuit.h"

#include <stdlib.h>
#include <wend/kit/memory.h>

#define GAIN(name, value, units, text) \
    { \
        WEND_FIELD(struct pid_gains, name, REAL), .preset = (value), .unit = (units), .max = 100, \
                                                  .help = (text) \
    }

static const wend_parameter SPEED_GAINS[] = {
    GAIN(p, "0.2", NULL, "on the error in speed"),
    GAIN(i, "0.5", "1/s", "on its integral"),
    GAIN(d, "0", "s", "on its rate of change"),
    GAIN(limit, "0.2", "m/s", "on the whole correction"),
};

static const wend_parameter POSE_GAINS[] = {
    GAIN(p, "2", "1/s", "on the distance from the path, along each axis"),
    GAIN(i, "0.5", "1/s^2", "on its integral, near the goal"),
    GAIN(d, "0.1", NULL, "on its rate of change"),
    GAIN(limit, "0.3", "m/s", "on the whole correction"),
};

static const wend_parameter_table SPEED_TABLE = WEND_PARAMETER_TABLE(SPEED_GAINS, struct pid_gains);
static const wend_parameter_table POSE_TABLE = WEND_PARAMETER_TABLE(POSE_GAINS, struct pid_gains);

#define FIELD(name, type) WEND_FIELD(struct settings, name, type)

static const wend_parameter PARAMETERS[] = {
    {FIELD(lookahead_time, REAL), .preset = "0.6", .unit = "s", .max = 10,
     .help = "times the speed gives the distance to the point that it chases"},
    {FIELD(min_lookahead, REAL), .preset = "0.25", .unit = "m", .min = 0.01, .max = 100,
     .help = "for a car, at least half its turning radius"},
    {FIELD(max_lookahead, REAL), .preset = "2", .unit = "m", .min = 0.01, .max = 100,
     .help = "however fast it goes"},
    {FIELD(cut_corners, BOOL), .preset = "false",
     .help = "as classic pure pursuit does: smoother, but it leaves the path in bends"},
    {FIELD(braking, REAL), .preset = "0.8", .min = 0.05, .max = 1,
     .help = "the share of the robot's braking that it counts on"},
    {FIELD(speed_pid, GROUP), .group = &SPEED_TABLE,
     .help = "holds the speed of cars and differential robots"},
    {FIELD(rotation_weight, REAL), .preset = "0.5", .unit = "m/rad", .min = 0.01, .max = 100,
     .help = "for holonomic robots, whose rotation is a third axis"},
    {FIELD(pose_pid, GROUP), .group = &POSE_TABLE, .help = "holds holonomic robots on the path"},
};

static wend_status create(const wend_setup *setup, void **self, wend_error *error)
{
    struct pursuit *pursuit = calloc(1, sizeof *pursuit);
    if (!pursuit)
        return wend_out_of_memory(error);
    pursuit->settings = setup->settings;
    pursuit->robot = setup->robot;
    *self = pursuit;
    return WEND_OK;
}

static wend_status control(void *self, const wend_control_request *request, wend_twist *command,
                           wend_error *error)
{
    (void)error;
    *command = pursue(self, request);
    return WEND_OK;
}

static void reset(void *self, uint64_t seed)
{
    (void)seed;
    ((struct pursuit *)self)->memory = (struct pursuit_memory){0};
}

static const wend_controller FUNCTIONS = {sizeof FUNCTIONS, control, reset};

static const wend_plugin PLUGIN = {
    WEND_PLUGIN_HEAD,
    .kind = WEND_KIND_CONTROLLER,
    .drives = WEND_ANY_DRIVE,
    .name = "pure_pursuit",
    .version = WEND_VERSION,
    .vendor = "Wend",
    .summary = "follows the path closely, forward and in reverse, by chasing a point ahead",
    .parameters = WEND_PARAMETER_TABLE(PARAMETERS, struct settings),
    .functions = &FUNCTIONS,
    .create = create,
    .destroy = free,
};

WEND_EXPORT_PLUGIN(PLUGIN)

#include <stdlib.h>
#include <wend/kit/manoeuvre.h>

struct settings {
    double angle, turn_rate;
};

static const wend_parameter PARAMETERS[] = {
    {WEND_FIELD(struct settings, angle, REAL), .preset = "180deg", .unit = "rad", .min = 0.1,
     .max = 13, .help = "or as far as there is room, to whichever side has more"},
    {WEND_FIELD(struct settings, turn_rate, REAL), .preset = "1", .unit = "rad/s", .min = 0.1,
     .max = 10, .help = "at most the robot's max_turn_rate"},
};

static wend_status recover(void *self, const wend_recovery_request *request,
                           wend_recovery_action *action, wend_error *error)
{
    wend_manoeuvre *manoeuvre = self;
    const struct settings *settings = manoeuvre->settings;
    double rate = wend_min(settings->turn_rate, manoeuvre->robot->max_turn_rate);
    const wend_twist ways[] = {{.turn_rate = rate}, {.turn_rate = -rate}};
    wend_status status = request->elapsed > 0
                             ? WEND_OK
                             : wend_manoeuvre_choose(manoeuvre, request, ways, WEND_COUNT(ways),
                                                     settings->angle / rate, error);
    if (status == WEND_OK)
        wend_manoeuvre_step(manoeuvre, request, action);
    return status;
}

static const wend_recovery FUNCTIONS = {sizeof FUNCTIONS, recover};

static const wend_plugin PLUGIN = {
    WEND_PLUGIN_HEAD,
    .kind = WEND_KIND_RECOVERY,
    .drives = WEND_DRIVE_BIT(WEND_DIFFERENTIAL) | WEND_DRIVE_BIT(WEND_HOLONOMIC),
    .name = "spin",
    .version = WEND_VERSION,
    .vendor = "Wend",
    .summary = "turns on the spot, so that the sensors see all round",
    .parameters = WEND_PARAMETER_TABLE(PARAMETERS, struct settings),
    .functions = &FUNCTIONS,
    .create = wend_manoeuvre_create,
    .destroy = free,
};

WEND_EXPORT_PLUGIN(PLUGIN)

#include <stdlib.h>
#include <wend/kit/manoeuvre.h>

struct settings {
    double distance, speed;
};

static const wend_parameter PARAMETERS[] = {
    {WEND_FIELD(struct settings, distance, REAL), .preset = "0.4", .unit = "m", .min = 0.05,
     .max = 10, .help = "or as far as there is room"},
    {WEND_FIELD(struct settings, speed, REAL), .preset = "0.2", .unit = "m/s", .min = 0.05,
     .max = 10, .help = "at most the robot's max_reverse_speed"},
};

static wend_status recover(void *self, const wend_recovery_request *request,
                           wend_recovery_action *action, wend_error *error)
{
    wend_manoeuvre *manoeuvre = self;
    const struct settings *settings = manoeuvre->settings;
    if (!manoeuvre->robot->reverse)
        return wend_fail(error, WEND_UNSUPPORTED, "the robot may not reverse");
    double speed = wend_min(settings->speed, manoeuvre->robot->max_reverse_speed);
    wend_status status =
        request->elapsed > 0
            ? WEND_OK
            : wend_manoeuvre_choose(manoeuvre, request, &(wend_twist){.speed = -speed}, 1,
                                    settings->distance / speed, error);
    if (status == WEND_OK)
        wend_manoeuvre_step(manoeuvre, request, action);
    return status;
}

static const wend_recovery FUNCTIONS = {sizeof FUNCTIONS, recover};

static const wend_plugin PLUGIN = {
    WEND_PLUGIN_HEAD,
    .kind = WEND_KIND_RECOVERY,
    .drives = WEND_ANY_DRIVE,
    .name = "back_up",
    .version = WEND_VERSION,
    .vendor = "Wend",
    .summary = "reverses a little way, as far as there is room",
    .parameters = WEND_PARAMETER_TABLE(PARAMETERS, struct settings),
    .functions = &FUNCTIONS,
    .create = wend_manoeuvre_create,
    .destroy = free,
};

WEND_EXPORT_PLUGIN(PLUGIN)

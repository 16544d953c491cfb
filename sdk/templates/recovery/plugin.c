/* A recovery that creeps a little way forward or back, wherever there is more room.
 * wend/recovery.h says what a recovery is given and what it owes. */
#include <stdlib.h>
#include <wend/kit/manoeuvre.h>

static const double CREEP_SPEED = 0.15;

struct settings {
    double distance;
};

static const wend_parameter PARAMETERS[] = {
    {WEND_FIELD(struct settings, distance, REAL), .preset = "0.3", .unit = "m", .min = 0.05,
     .max = 5, .help = "to creep, if there is room"},
};

static wend_status recover(void *self, const wend_recovery_request *request,
                           wend_recovery_action *action, wend_error *error)
{
    wend_manoeuvre *manoeuvre = self;
    if (request->elapsed == 0) {
        const struct settings *settings = manoeuvre->settings;
        double speed = wend_min(CREEP_SPEED, manoeuvre->robot->max_speed);
        const wend_twist ways[] = {{.speed = speed}, {.speed = -speed}};
        size_t way_count = manoeuvre->robot->reverse ? 2 : 1;
        wend_status status = wend_manoeuvre_choose(manoeuvre, request, ways, way_count,
                                                   settings->distance / speed, error);
        if (status != WEND_OK)
            return status;
    }
    wend_manoeuvre_step(manoeuvre, request, action);
    return WEND_OK;
}

static const wend_recovery FUNCTIONS = {sizeof FUNCTIONS, .recover = recover};

static const wend_plugin PLUGIN = {
    WEND_PLUGIN_HEAD,
    .kind = WEND_KIND_RECOVERY,
    .drives = WEND_ANY_DRIVE,
    .name = "@NAME@",
    .version = "0.1.0",
    .vendor = "unknown",
    .summary = "creeps forward or back, wherever there is more room",
    .parameters = WEND_PARAMETER_TABLE(PARAMETERS, struct settings),
    .functions = &FUNCTIONS,
    .create = wend_manoeuvre_create,
    .destroy = free,
};

WEND_EXPORT_PLUGIN(PLUGIN)

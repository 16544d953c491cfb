#include <wend/kit/plain.h>
#include <wend/recovery.h>

struct settings {
    double duration;
};

static const wend_parameter PARAMETERS[] = {
    {WEND_FIELD(struct settings, duration, REAL), .preset = "5", .unit = "s", .max = 100,
     .help = "to stand still for"},
};

static wend_status recover(void *self, const wend_recovery_request *request,
                           wend_recovery_action *action, wend_error *error)
{
    (void)error;
    const struct settings *settings = ((const wend_setup *)self)->settings;
    if (request->elapsed >= settings->duration)
        action->flags = WEND_RECOVERY_DONE;
    return WEND_OK;
}

static const wend_recovery FUNCTIONS = {sizeof FUNCTIONS, recover};

static const wend_plugin PLUGIN = {
    WEND_PLUGIN_HEAD,
    .kind = WEND_KIND_RECOVERY,
    .drives = WEND_ANY_DRIVE,
    .name = "wait",
    .version = WEND_VERSION,
    .vendor = "Wend",
    .summary = "stands still, for whatever is in the way to move on",
    .parameters = WEND_PARAMETER_TABLE(PARAMETERS, struct settings),
    .functions = &FUNCTIONS,
    .create = wend_create_plain,
    .destroy = free,
};

WEND_EXPORT_PLUGIN(PLUGIN)

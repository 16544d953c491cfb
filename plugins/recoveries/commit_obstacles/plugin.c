/* An obstacle that fades once it is out of sight would lure the planner back to it. */
#include <wend/kit/plain.h>
#include <wend/recovery.h>

static wend_status recover(void *self, const wend_recovery_request *request,
                           wend_recovery_action *action, wend_error *error)
{
    (void)self;
    (void)request;
    (void)error;
    action->flags = WEND_RECOVERY_COMMIT | WEND_RECOVERY_DONE;
    return WEND_OK;
}

static const wend_recovery FUNCTIONS = {sizeof FUNCTIONS, recover};

static const wend_plugin PLUGIN = {
    WEND_PLUGIN_HEAD,
    .kind = WEND_KIND_RECOVERY,
    .drives = WEND_ANY_DRIVE,
    .name = "commit_obstacles",
    .version = WEND_VERSION,
    .vendor = "Wend",
    .summary = "keeps what is sensed now from fading, so that the next plan goes round it",
    .functions = &FUNCTIONS,
    .create = wend_create_plain,
    .destroy = free,
};

WEND_EXPORT_PLUGIN(PLUGIN)

#include <wend/kit/grid.h>
#include <wend/kit/plain.h>
#include <wend/recovery.h>

struct settings {
    double reach, settle_time;
};

static const wend_parameter PARAMETERS[] = {
    {WEND_FIELD(struct settings, reach, REAL), .preset = "0", .unit = "m", .max = 1e6,
     .help = "from the robot to each side of the square to clear; 0 for the whole map"},
    {WEND_FIELD(struct settings, settle_time, REAL), .preset = "0.5", .unit = "s", .max = 60,
     .help = "at rest afterwards, for the sensors to find again what is really there"},
};

static wend_status recover(void *self, const wend_recovery_request *request,
                           wend_recovery_action *action, wend_error *error)
{
    (void)error;
    const struct settings *settings = ((const wend_setup *)self)->settings;
    const wend_grid *grid = &request->world->grid;
    wend_point here = wend_position(request->pose);
    if (request->elapsed == 0) {
        action->flags = WEND_RECOVERY_CLEAR;
        action->clear_area =
            settings->reach > 0
                ? wend_cells_under(grid, wend_box_grown((wend_box){here, here}, settings->reach))
                : wend_grid_rect(grid);
    } else if (request->elapsed >= settings->settle_time) {
        action->flags = WEND_RECOVERY_DONE;
    }
    return WEND_OK;
}

static const wend_recovery FUNCTIONS = {sizeof FUNCTIONS, recover};

static const wend_plugin PLUGIN = {
    WEND_PLUGIN_HEAD,
    .kind = WEND_KIND_RECOVERY,
    .drives = WEND_ANY_DRIVE,
    .name = "clear_sensed",
    .version = WEND_VERSION,
    .vendor = "Wend",
    .summary = "forgets what was sensed, in case it has gone while out of sight",
    .parameters = WEND_PARAMETER_TABLE(PARAMETERS, struct settings),
    .functions = &FUNCTIONS,
    .create = wend_create_plain,
    .destroy = free,
};

WEND_EXPORT_PLUGIN(PLUGIN)

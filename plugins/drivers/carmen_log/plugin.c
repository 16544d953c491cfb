#include "log.h"

#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>
#include <wend/driver.h>
#include <wend/ext/playback.h>
#include <wend/kit/motion.h>

#define FIELD(name, type) WEND_FIELD(struct settings, name, type)

static const wend_parameter PARAMETERS[] = {
    {FIELD(file, PATH), .flags = WEND_PARAMETER_REQUIRED, .help = "the log"},
    {FIELD(fov, REAL), .preset = "180deg", .unit = "rad", .min = 0.01, .max = 6.2832,
     .help = "field of view of FLASER scans, which do not state theirs"},
    {FIELD(max_range, REAL), .preset = "80", .unit = "m", .min = 0.01, .max = 1000,
     .help = "a reading of this or more is no return"},
    {FIELD(time_scale, REAL), .preset = "1", .min = 0.001, .max = 1e6,
     .help = "seconds of the log that are played each second"},
};

struct player {
    const wend_host *host;
    const struct settings *settings;
    struct log log;
    size_t reached, read; /* counts of records */
    bool is_stepped;
    double opened_at; /* on the wall clock */
    atomic_bool is_stopped_hard;
};

static wend_status open_log(void *self, wend_error *error)
{
    struct player *player = self;
    log_free(&player->log);
    wend_status status = log_read(&player->log, player->settings, error);
    if (status != WEND_OK)
        return status;
    if (player->log.clock_faults > 0) {
        wend_error note;
        wend_fail(&note, WEND_OK,
                  "%s:%zu: the clock steps backwards (%zu such steps in all); the scans are played "
                  "in the order of their lines",
                  player->settings->file, player->log.first_clock_fault_line,
                  player->log.clock_faults);
        player->host->log(player->host, WEND_LOG_WARNING, note.text);
    }
    player->reached = player->read = 0;
    player->is_stepped = false;
    player->opened_at = player->host->now(player->host);
    return WEND_OK;
}

/* Gives the time. It runs on past the log's end, so that the data goes stale. */
static double catch_up(struct player *player)
{
    const struct log *log = &player->log;
    if (player->is_stepped)
        return player->reached > 0 ? log->records[player->reached - 1].stamp : 0;
    double now =
        (player->host->now(player->host) - player->opened_at) * player->settings->time_scale;
    while (player->reached < log->count && log->records[player->reached].stamp <= now)
        player->reached++;
    return now;
}

static wend_twist velocity_between(const struct record *from, const struct record *to)
{
    wend_motion rate = wend_motion_scaled(wend_arc_between(from->odometry, to->odometry),
                                          1 / (to->stamp - from->stamp));
    return (wend_twist){rate.forward, rate.sideways, rate.turn};
}

static wend_status report(void *self, wend_driver_report *report, wend_error *error)
{
    (void)error;
    struct player *player = self;
    report->now = catch_up(player);
    report->health =
        atomic_load(&player->is_stopped_hard) ? WEND_HEALTH_EMERGENCY_STOP : WEND_HEALTH_OK;
    if (player->reached == 0)
        return WEND_OK;
    const struct record *record = &player->log.records[player->reached - 1];
    report->flags = WEND_REPORT_ODOMETRY;
    report->odometry_stamp = record->stamp;
    report->odometry = record->odometry;
    if (player->reached > 1)
        report->velocity = velocity_between(record - 1, record);
    return WEND_OK;
}

static wend_bool next_frame(void *self, wend_sensor_frame *frame)
{
    struct player *player = self;
    if (player->read == player->reached)
        return false;
    const struct record *record = &player->log.records[player->read++];
    frame->kind = WEND_SENSOR_SCAN;
    frame->sensor = "laser";
    frame->stamp = record->stamp;
    frame->mount = (wend_mount){record->mount.x, record->mount.y, .yaw = record->mount.yaw};
    frame->values = record->ranges;
    frame->width = record->count;
    frame->height = 1;
    frame->max_range = record->max_range;
    frame->first_angle = record->first_angle;
    frame->angle_step = record->angle_step;
    return true;
}

/* What was recorded cannot be steered. */
static wend_status command(void *self, const wend_command *command, wend_error *error)
{
    (void)self;
    (void)command;
    (void)error;
    return WEND_OK;
}

static void stop(void *self)
{
    (void)self;
}

static void emergency_stop(void *self, wend_bool engaged)
{
    atomic_store(&((struct player *)self)->is_stopped_hard, engaged != 0);
}

static wend_status rewind_log(void *self, wend_error *error)
{
    (void)error;
    struct player *player = self;
    player->reached = player->read = 0;
    player->is_stepped = true;
    return WEND_OK;
}

static wend_bool step(void *self, wend_playback_moment *moment)
{
    struct player *player = self;
    player->read = player->reached;
    if (player->reached == player->log.count)
        return false;
    const struct record *record = &player->log.records[player->reached++];
    moment->has_reference = record->has_reference;
    moment->reference = record->reference;
    return true;
}

static const void *extension(void *self, const char *id)
{
    (void)self;
    static const wend_playback playback = {sizeof playback, rewind_log, step};
    return strcmp(id, WEND_EXT_PLAYBACK) == 0 ? &playback : NULL;
}

static wend_status create(const wend_setup *setup, void **self, wend_error *error)
{
    struct player *player = calloc(1, sizeof *player);
    if (!player)
        return wend_out_of_memory(error);
    player->host = setup->host;
    player->settings = setup->settings;
    *self = player;
    return WEND_OK;
}

static void destroy(void *self)
{
    log_free(&((struct player *)self)->log);
    free(self);
}

static const wend_driver FUNCTIONS = {
    .size = sizeof FUNCTIONS,
    .open = open_log,
    .close = stop,
    .report = report,
    .command = command,
    .stop = stop,
    .emergency_stop = emergency_stop,
    .next_frame = next_frame,
};

static const wend_plugin PLUGIN = {
    WEND_PLUGIN_HEAD,
    .kind = WEND_KIND_DRIVER,
    .drives = WEND_ANY_DRIVE,
    .capabilities = WEND_DRIVER_SENSES,
    .name = "carmen_log",
    .version = WEND_VERSION,
    .vendor = "Wend",
    .summary = "plays the raw odometry and the laser scans of a CARMEN log",
    .parameters = WEND_PARAMETER_TABLE(PARAMETERS, struct settings),
    .functions = &FUNCTIONS,
    .create = create,
    .destroy = destroy,
    .extension = extension,
};

WEND_EXPORT_PLUGIN(PLUGIN)

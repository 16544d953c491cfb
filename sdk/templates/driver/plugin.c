/* A driver for an imaginary vehicle that does exactly as it is told, in real time. Put your own
 * vehicle behind these functions. wend/driver.h says what each of them owes. */
#include <stdatomic.h>
#include <stdlib.h>
#include <wend/driver.h>
#include <wend/kit/memory.h>
#include <wend/kit/motion.h>

struct settings {
    double odometry_scale;
};

static const wend_parameter PARAMETERS[] = {
    {WEND_FIELD(struct settings, odometry_scale, REAL), .preset = "1", .min = 0.5, .max = 2,
     .help = "factor on what the wheels measure"},
};

struct driver {
    const wend_host *host;
    const struct settings *settings;
    atomic_bool is_emergency; /* the one thing that another thread may set */

    double time, watchdog_time;
    wend_pose odometry;
    wend_twist velocity;
    double steering;
};

static wend_status create(const wend_setup *setup, void **self, wend_error *error)
{
    struct driver *driver = *self = calloc(1, sizeof *driver);
    if (!driver)
        return wend_out_of_memory(error);
    driver->host = setup->host;
    driver->settings = setup->settings;
    return WEND_OK;
}

/* Moves the vehicle on to the present. A real one must keep its watchdog by itself, in firmware or
 * on a thread: a host that has hung makes no more calls. */
static void catch_up(struct driver *driver)
{
    double now = driver->host->now(driver->host);
    double seconds = wend_max(wend_min(now, driver->watchdog_time) - driver->time, 0);
    wend_motion motion =
        wend_motion_of(driver->velocity, seconds * driver->settings->odometry_scale);
    driver->odometry = wend_pose_after(driver->odometry, motion);
    driver->time = now;
    if (now >= driver->watchdog_time || atomic_load(&driver->is_emergency))
        driver->velocity = (wend_twist){0};
}

static void stop(void *self)
{
    struct driver *driver = self;
    catch_up(driver);
    driver->velocity = (wend_twist){0};
}

static wend_status open_vehicle(void *self, wend_error *error)
{
    (void)error;
    stop(self);
    return WEND_OK;
}

static wend_status report(void *self, wend_driver_report *report, wend_error *error)
{
    (void)error;
    struct driver *driver = self;
    catch_up(driver);
    report->flags = WEND_REPORT_ODOMETRY;
    report->health =
        atomic_load(&driver->is_emergency) ? WEND_HEALTH_EMERGENCY_STOP : WEND_HEALTH_OK;
    report->now = report->odometry_stamp = driver->time;
    report->odometry = driver->odometry;
    report->velocity = driver->velocity;
    report->steering = driver->steering;
    return WEND_OK;
}

static wend_status command(void *self, const wend_command *command, wend_error *error)
{
    (void)error;
    struct driver *driver = self;
    catch_up(driver);
    if (atomic_load(&driver->is_emergency))
        return WEND_OK;
    driver->velocity = command->twist;
    driver->steering = command->steering;
    driver->watchdog_time = driver->time + command->watchdog_s;
    return WEND_OK;
}

static void emergency_stop(void *self, wend_bool engaged)
{
    atomic_store(&((struct driver *)self)->is_emergency, engaged);
}

static const wend_driver FUNCTIONS = {
    sizeof FUNCTIONS,
    .open = open_vehicle,
    .close = stop,
    .report = report,
    .command = command,
    .stop = stop,
    .emergency_stop = emergency_stop,
};

static const wend_plugin PLUGIN = {
    WEND_PLUGIN_HEAD,
    .kind = WEND_KIND_DRIVER,
    .drives = WEND_ANY_DRIVE,
    .capabilities = WEND_DRIVER_MOVES,
    .name = "@NAME@",
    .version = "0.1.0",
    .vendor = "unknown",
    .summary = "an imaginary vehicle that does as it is told",
    .parameters = WEND_PARAMETER_TABLE(PARAMETERS, struct settings),
    .functions = &FUNCTIONS,
    .create = create,
    .destroy = free,
};

WEND_EXPORT_PLUGIN(PLUGIN)

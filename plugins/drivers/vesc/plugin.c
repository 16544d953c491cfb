#include "link.h"
#include "port.h"

#include <stdlib.h>
#include <wend/driver.h>
#include <wend/kit/geometry.h>
#include <wend/kit/memory.h>

/* For this long after garbled bytes, the link counts as degraded. */
static const double DEGRADED_S = 1;

#define FIELD(name, type) WEND_FIELD(struct settings, name, type)

static const wend_parameter PARAMETERS[] = {
    {FIELD(port, PATH), .flags = WEND_PARAMETER_REQUIRED,
     .help = "the serial device; a name in /dev/serial/by-id outlasts unplugging"},
    {FIELD(baud, INTEGER), .preset = "115200", .min = 57600, .max = 921600,
     .help = "as set in the VESC; USB ignores it"},
    {FIELD(erpm_per_speed, REAL), .min = -1e6, .max = 1e6, .flags = WEND_PARAMETER_REQUIRED,
     .help = "the motor's electrical turns a minute at 1 m/s; negative if it runs backward"},
    {FIELD(min_erpm, REAL), .preset = "900", .max = 1e5,
     .help = "as set in the VESC, which holds no lower speed; below it the car creeps in pulses"},
    {FIELD(servo_per_angle, REAL), .min = -100, .max = 100, .flags = WEND_PARAMETER_REQUIRED,
     .help = "change of the servo's position for each radian of steering to the left"},
    {FIELD(servo_centre, REAL), .preset = "0.5", .max = 1,
     .help = "the servo's position for straight ahead"},
    {FIELD(servo_min, REAL), .preset = "0", .max = 1, .help = "the lowest that the linkage allows"},
    {FIELD(servo_max, REAL), .preset = "1", .max = 1, .help = "and the highest"},
    {FIELD(brake_current, REAL), .preset = "10", .unit = "A", .min = 0.1, .max = 1000,
     .help = "for a stop; it must give at least the robot's max_decel"},
    {FIELD(emergency_current, REAL), .preset = "60", .unit = "A", .min = 0.1, .max = 1000,
     .help = "for an emergency stop; the VESC keeps to its own limits"},
    {FIELD(timeout, REAL), .preset = "0.25", .unit = "s", .min = 0.05, .max = 60,
     .help = "silence of the VESC that counts as a fault"},
};

struct vesc {
    struct car car; /* for its units alone; the link's thread keeps track of the real one */
    struct link link;
    struct order order; /* the last, whose `interruptions` are those that a stop has answered */
};

static wend_status open_vehicle(void *self, wend_error *error)
{
    struct vesc *vesc = self;
    vesc->order = (struct order){0};
    return link_open(&vesc->link, error);
}

static void close_vehicle(void *self)
{
    link_close(&((struct vesc *)self)->link);
}

static wend_status pass_on_fault(const struct news *news, wend_error *error)
{
    if (news->fault.text[0] == '\0')
        return WEND_OK;
    *error = news->fault;
    return WEND_DEVICE_FAULT;
}

static int32_t health_of(const struct link *link, const struct news *news, double now)
{
    if (news->fault.text[0] != '\0')
        return WEND_HEALTH_FAULT;
    if (news->is_killed || atomic_load(&link->is_stopped_hard))
        return WEND_HEALTH_EMERGENCY_STOP;
    bool is_noisy = news->noise_stamp != 0 && now < news->noise_stamp + DEGRADED_S;
    return is_noisy ? WEND_HEALTH_DEGRADED : WEND_HEALTH_OK;
}

static wend_status report(void *self, wend_driver_report *report, wend_error *error)
{
    struct link *link = &((struct vesc *)self)->link;
    const struct news *news = link_news(link);
    report->now = link->host->now(link->host);
    report->health = health_of(link, news, report->now);
    report->flags = news->stamp != 0 ? WEND_REPORT_ODOMETRY : 0;
    report->odometry_stamp = news->stamp;
    report->odometry = news->odometry;
    report->velocity = news->velocity;
    report->steering = news->steering;
    return pass_on_fault(news, error);
}

static void stop(void *self)
{
    struct vesc *vesc = self;
    vesc->order.erpm = 0;
    vesc->order.interruptions = link_news(&vesc->link)->interruptions;
    link_send(&vesc->link, vesc->order);
}

/* An interruption that came and went between two reports still has to end the mission, so every
 * command is refused until a stop has answered it. */
static wend_status check_command(struct vesc *vesc, const wend_command *command, wend_error *error)
{
    const struct news *news = link_news(&vesc->link);
    if (pass_on_fault(news, error) != WEND_OK)
        return WEND_DEVICE_FAULT;
    if (news->is_killed || news->interruptions != vesc->order.interruptions)
        return wend_fail(error, WEND_DEVICE_FAULT, "%s: the VESC %s", vesc->car.settings->port,
                         news->is_killed ? "has its kill switch on" : "was interrupted");
    if (!isfinite(command->twist.speed + command->steering + command->watchdog_s))
        return wend_fail(error, WEND_DEVICE_FAULT, "the command is not finite");
    return WEND_OK;
}

static wend_status command(void *self, const wend_command *command, wend_error *error)
{
    struct vesc *vesc = self;
    struct link *link = &vesc->link;
    /* In this order, so that an emergency stop in between voids the command. */
    uint32_t emergency_stops = atomic_load(&link->emergency_stops);
    if (atomic_load(&link->is_stopped_hard))
        return WEND_OK;
    wend_status status = check_command(vesc, command, error);
    vesc->order.erpm = status == WEND_OK ? car_erpm_for(&vesc->car, command->twist.speed) : 0;
    if (status == WEND_OK) {
        vesc->order.steers = true;
        vesc->order.servo = car_servo_for(&vesc->car, command->steering);
        vesc->order.expires = link->host->now(link->host) + command->watchdog_s;
        vesc->order.emergency_stops = emergency_stops;
    }
    link_send(link, vesc->order);
    return status;
}

static void emergency_stop(void *self, wend_bool engaged)
{
    link_emergency_stop(&((struct vesc *)self)->link, engaged != 0);
}

static wend_status create(const wend_setup *setup, void **self, wend_error *error)
{
    struct vesc *vesc = calloc(1, sizeof *vesc);
    if (!vesc)
        return wend_out_of_memory(error);
    vesc->car = (struct car){setup->settings, setup->robot};
    wend_status status = car_check(&vesc->car, error);
    if (status == WEND_OK)
        status = port_check_baud(vesc->car.settings->baud, error);
    if (status == WEND_OK)
        status = link_init(&vesc->link, setup->host, &vesc->car, error);
    if (status == WEND_OK)
        *self = vesc;
    else
        free(vesc);
    return status;
}

static void destroy(void *self)
{
    link_free(&((struct vesc *)self)->link);
    free(self);
}

static const wend_driver FUNCTIONS = {
    .size = sizeof FUNCTIONS,
    .open = open_vehicle,
    .close = close_vehicle,
    .report = report,
    .command = command,
    .stop = stop,
    .emergency_stop = emergency_stop,
};

static const wend_plugin PLUGIN = {
    WEND_PLUGIN_HEAD,
    .kind = WEND_KIND_DRIVER,
    .drives = WEND_DRIVE_BIT(WEND_ACKERMANN),
    .capabilities = WEND_DRIVER_MOVES,
    .name = "vesc",
    .version = WEND_VERSION,
    .vendor = "Wend",
    .summary = "a small car whose motor and steering servo are on a VESC, over a serial port",
    .parameters = WEND_PARAMETER_TABLE(PARAMETERS, struct settings),
    .functions = &FUNCTIONS,
    .create = create,
    .destroy = destroy,
};

WEND_EXPORT_PLUGIN(PLUGIN)

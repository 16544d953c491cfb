/* A vendor's driver. It is shipped as one stripped file, which needs nothing of Wend's to load. */
#include "protocol.h"

#include <errno.h>
#include <poll.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>
#include <wend/driver.h>
#include <wend/kit/memory.h>
#include <wend/kit/motion.h>

enum { FIRST_STATUS_TIMEOUT_MS = 2000 };

struct settings {
    const char *socket;
};

static const wend_parameter PARAMETERS[] = {
    {WEND_FIELD(struct settings, socket, PATH), .help = "where the motor controller listens"},
};

struct driver {
    const wend_host *host;
    const struct settings *settings;
    atomic_int link; /* -1 while closed */
    atomic_bool is_emergency;

    struct acme_status status;
    double stamp;
    wend_pose odometry;
};

static wend_status create(const wend_setup *setup, void **self, wend_error *error)
{
    struct driver *driver = *self = malloc(sizeof *driver);
    if (!driver)
        return wend_out_of_memory(error);
    *driver = (struct driver){setup->host, setup->settings, .link = -1};
    return WEND_OK;
}

static bool send_order(struct driver *driver, struct acme_order order)
{
    return send(driver->link, &order, sizeof order, MSG_NOSIGNAL) == sizeof order;
}

/* If even this is lost, the controller's own watchdog stops the wheels. */
static void stop(void *self)
{
    send_order(self, (struct acme_order){0});
}

static void close_link(void *self)
{
    struct driver *driver = self;
    stop(driver);
    close(atomic_exchange(&driver->link, -1));
}

static wend_status open_link(void *self, wend_error *error)
{
    struct driver *driver = self;
    const char *path = driver->settings->socket;
    struct sockaddr_un address;
    if (!path || !acme_address(path, &address))
        return wend_fail(error, WEND_BAD_CONFIG, "\"socket\" must be a path of under %zu bytes",
                         sizeof address.sun_path);

    int link = socket(AF_UNIX, SOCK_SEQPACKET | SOCK_NONBLOCK | SOCK_CLOEXEC, 0);
    if (link < 0)
        return wend_fail(error, WEND_DEVICE_FAULT, "%s: %s", path, strerror(errno));
    errno = ETIMEDOUT;
    if (connect(link, (struct sockaddr *)&address, sizeof address) != 0 ||
        poll(&(struct pollfd){link, POLLIN}, 1, FIRST_STATUS_TIMEOUT_MS) != 1 ||
        recv(link, &driver->status, sizeof driver->status, 0) != sizeof driver->status) {
        wend_fail(error, WEND_DEVICE_FAULT, "%s: no motor controller: %s", path, strerror(errno));
        close(link);
        return WEND_DEVICE_FAULT;
    }
    driver->link = link;
    driver->stamp = driver->host->now(driver->host);
    stop(driver);
    return WEND_OK;
}

/* Of the base, from the wheels: it holds for speeds and for distances alike. */
static wend_twist twist_of(double left, double right)
{
    return (wend_twist){.speed = (left + right) / 2, .turn_rate = (right - left) / ACME_TRACK_M};
}

static wend_status report(void *self, wend_driver_report *report, wend_error *error)
{
    struct driver *driver = self;
    report->now = driver->host->now(driver->host);
    struct acme_status status;
    ssize_t size = 0;
    while ((size = recv(driver->link, &status, sizeof status, 0)) == sizeof status) {
        wend_twist moved = twist_of(status.left_m - driver->status.left_m,
                                    status.right_m - driver->status.right_m);
        driver->odometry = wend_pose_after(driver->odometry, wend_motion_of(moved, 1));
        driver->status = status;
        driver->stamp = report->now;
    }
    if (size >= 0 || errno != EAGAIN)
        return wend_fail(error, WEND_DEVICE_FAULT, "the link to the motor controller is broken");

    /* A controller that falls silent leaves the stamp behind, and the host stops the robot. */
    report->flags = WEND_REPORT_ODOMETRY;
    report->health = driver->is_emergency ? WEND_HEALTH_EMERGENCY_STOP : WEND_HEALTH_OK;
    report->odometry_stamp = driver->stamp;
    report->odometry = driver->odometry;
    report->velocity = twist_of(driver->status.left_speed, driver->status.right_speed);
    return WEND_OK;
}

static wend_status command(void *self, const wend_command *command, wend_error *error)
{
    struct driver *driver = self;
    double speed = command->twist.speed, turning = command->twist.turn_rate * ACME_TRACK_M / 2;
    struct acme_order order = {speed - turning, speed + turning, command->watchdog_s};
    if (!driver->is_emergency && !send_order(driver, order))
        return wend_fail(error, WEND_DEVICE_FAULT, "the motor controller takes no orders");
    /* An emergency stop from another thread may have got in just ahead of that order. */
    if (driver->is_emergency)
        stop(driver);
    return WEND_OK;
}

static void emergency_stop(void *self, wend_bool engaged)
{
    ((struct driver *)self)->is_emergency = engaged;
    if (engaged)
        stop(self);
}

static const wend_driver FUNCTIONS = {
    sizeof FUNCTIONS,
    .open = open_link,
    .close = close_link,
    .report = report,
    .command = command,
    .stop = stop,
    .emergency_stop = emergency_stop,
};

static const wend_plugin PLUGIN = {
    WEND_PLUGIN_HEAD,
    .kind = WEND_KIND_DRIVER,
    .drives = WEND_DRIVE_BIT(WEND_DIFFERENTIAL),
    .capabilities = WEND_DRIVER_MOVES,
    .name = "acme",
    .version = "1.0.0",
    .vendor = "An example vendor",
    .summary = "an imaginary two-wheeled vehicle, behind a local socket",
    .parameters = WEND_PARAMETER_TABLE(PARAMETERS, struct settings),
    .functions = &FUNCTIONS,
    .create = create,
    .destroy = free,
};

WEND_EXPORT_PLUGIN(PLUGIN)

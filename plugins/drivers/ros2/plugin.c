/* The listener's thread reads DDS, and the pilot's writes commands. The host's threads only touch
 * mailboxes, except the console's, which may block and so writes for itself. */
#include "display.h"
#include "listener.h"
#include "pilot.h"

#include <stdlib.h>
#include <string.h>
#include <wend/kit/geometry.h>
#include <wend/kit/memory.h>

#define TOPIC(name, usual) WEND_FIELD(struct topics, name, TEXT), .preset = usual

static const wend_parameter TOPICS[] = {
    {TOPIC(cmd_vel, "cmd_vel"), .help = "geometry_msgs/Twist or TwistStamped, out"},
    {TOPIC(odom, "odom"), .help = "nav_msgs/Odometry, in"},
    {TOPIC(scans, "[scan]"), .flags = WEND_PARAMETER_LIST,
     .help = "sensor_msgs/LaserScan, in; a topic for each sensor, which takes its name"},
    {TOPIC(clouds, "[]"), .flags = WEND_PARAMETER_LIST,
     .help = "sensor_msgs/PointCloud2, in; likewise"},
    {TOPIC(map, "\"\""), .help = "nav_msgs/OccupancyGrid from SLAM, in, for the live_map layer"},
    {TOPIC(tf, "/tf"), .help = "tf2_msgs/TFMessage, in and out"},
    {TOPIC(tf_static, "/tf_static"), .help = "tf2_msgs/TFMessage of fixed transforms, in"},
    {TOPIC(clock, "/clock"), .help = "rosgraph_msgs/Clock from a simulator, in"},
    {TOPIC(goal_pose, "goal_pose"),
     .help = "geometry_msgs/PoseStamped from RViz's 2D Goal Pose, in"},
    {TOPIC(initialpose, "initialpose"),
     .help = "geometry_msgs/PoseWithCovarianceStamped from RViz's 2D Pose Estimate, in"},
    {TOPIC(plan, "plan"), .help = "nav_msgs/Path, out"},
    {TOPIC(costmap, "global_costmap/costmap"), .help = "nav_msgs/OccupancyGrid, out"},
};

static const wend_parameter_table TOPIC_TABLE = WEND_PARAMETER_TABLE(TOPICS, struct topics);
static const char *const DISCOVERIES[] = {"environment", "localhost", "subnet", NULL};
static const char *const CLOCKS[] = {"robot", "simulated", "arrival", NULL};

#define FIELD(name, type) WEND_FIELD(struct settings, name, type)

static const wend_parameter PARAMETERS[] = {
    {FIELD(domain_id, INTEGER), .preset = "-1", .min = -1, .max = MAX_DOMAIN_ID,
     .help = "the ROS domain; -1 takes ROS_DOMAIN_ID, or else 0"},
    {FIELD(discovery, CHOICE), .preset = "environment", .choices = DISCOVERIES,
     .help = "where to look for the robot; environment is localhost unless "
             "ROS_AUTOMATIC_DISCOVERY_RANGE says more"},
    {FIELD(namespace, TEXT), .preset = "/", .help = "of the topics that do not start with a slash"},
    {FIELD(topics, GROUP), .group = &TOPIC_TABLE, .help = "their names; \"\" switches one off"},
    {FIELD(stamped_cmd_vel, BOOL), .preset = "false",
     .help = "send geometry_msgs/TwistStamped in place of Twist"},
    {FIELD(clock, CHOICE), .preset = "robot", .choices = CLOCKS,
     .help =
         "what times a message: its stamp on the robot's clock or a simulator's, or its arrival"},
    {FIELD(reports_pose, BOOL), .preset = "false",
     .help = "take the pose from a localizer in ROS, through tf, in place of publishing Wend's"},
    {FIELD(map_frame, TEXT), .preset = "map", .help = "the tf frame of the map"},
    {FIELD(base_frame, TEXT), .preset = "\"\"",
     .help = "the tf frame of the robot's base; by default, the odometry's child frame"},
    {FIELD(base_height, REAL), .preset = "0", .unit = "m", .min = -100, .max = 100,
     .help = "of the base frame above the ground"},
    {FIELD(transform_timeout, REAL), .preset = "1", .unit = "s", .min = 0.01, .max = 3600,
     .help = "how long a transform that is not static holds"},
    {FIELD(cloud_range, REAL), .preset = "30", .unit = "m", .min = 0.01, .max = 1000,
     .help = "points from farther away are left out"},
};

struct driver {
    wend_setup setup;
    struct link link;
    struct listener *listener; /* NULL unless it is open */
    struct pilot pilot;
    struct display display;

    /* The control thread's. */
    situation_mailbox situation;
    double now;
    uint32_t jumps;
};

static void close_driver(void *self)
{
    struct driver *driver = self;
    pilot_finish(&driver->pilot);
    listener_close(driver->listener);
    driver->listener = NULL;
    link_close(&driver->link);
}

static wend_status join_network(struct driver *driver, wend_error *error)
{
    const struct settings *settings = driver->setup.settings;
    struct audience audience = {
        {&driver->situation, &driver->pilot.situation, &driver->display.situation},
        &driver->pilot.writer,
        &driver->display.tf,
    };
    struct network network;
    wend_status status = choose_network(settings, &network, error);
    if (status == WEND_OK)
        status = link_open(&driver->link, network, settings->namespace, error);
    if (status == WEND_OK)
        status = listener_open(&driver->setup, &driver->link, audience, &driver->listener, error);
    if (status == WEND_OK)
        status = display_open(&driver->display, &driver->link, error);
    if (status == WEND_OK)
        status = pilot_start(&driver->pilot, &driver->link, settings, error);
    return status == WEND_OK ? listener_start(driver->listener, error) : status;
}

/* It does not wait for the robot, which may well start later. */
static wend_status open_driver(void *self, wend_error *error)
{
    struct driver *driver = self;
    close_driver(driver);
    driver->now = 0;
    driver->jumps = 0;
    wend_status status = join_network(driver, error);
    if (status != WEND_OK)
        close_driver(driver);
    return status;
}

static wend_status report(void *self, wend_driver_report *report, wend_error *error)
{
    struct driver *driver = self;
    if (!driver->listener)
        return wend_fail(error, WEND_DEVICE_FAULT, "the driver is not open");
    const wend_host *host = driver->setup.host;
    const struct situation *situation = newest_situation(&driver->situation);
    const wend_driver_report *known = &situation->report;
    report->now = driver->now =
        wend_max(driver->now, clock_now(&situation->clock, host->now(host)));
    report->health = atomic_load(&driver->pilot.is_stopped_hard) ? WEND_HEALTH_EMERGENCY_STOP
                     : listener_misses_a_peer(driver->listener)  ? WEND_HEALTH_DEGRADED
                                                                 : WEND_HEALTH_OK;
    report->flags = known->flags;
    report->odometry_stamp = known->odometry_stamp;
    report->odometry = known->odometry;
    report->velocity = known->velocity;
    report->pose_stamp = known->pose_stamp;
    report->pose = known->pose;
    if (driver->jumps == situation->jumps)
        return WEND_OK;
    driver->jumps = situation->jumps;
    return wend_fail(error, WEND_DEVICE_FAULT,
                     "the odometry jumped, as when a base restarts; check the robot's pose");
}

static void stop(void *self)
{
    pilot_command(&((struct driver *)self)->pilot, (wend_twist){0}, 0);
}

static wend_status command(void *self, const wend_command *command, wend_error *error)
{
    if (!wend_twist_is_finite(command->twist) || !isfinite(command->watchdog_s)) {
        stop(self);
        return wend_fail(error, WEND_DEVICE_FAULT, "the command is not finite");
    }
    pilot_command(&((struct driver *)self)->pilot, command->twist, command->watchdog_s);
    return WEND_OK;
}

static void emergency_stop(void *self, wend_bool engaged)
{
    pilot_stop_hard(&((struct driver *)self)->pilot, engaged != 0);
}

static wend_bool next_frame(void *self, wend_sensor_frame *frame)
{
    struct listener *listener = ((struct driver *)self)->listener;
    return listener && listener_next_frame(listener, frame);
}

static wend_bool next_order(void *self, wend_console_order *order)
{
    return listener_next_order(((struct driver *)self)->listener, order);
}

static void show_route(void *self, const wend_pose *poses, uint32_t count)
{
    display_route(&((struct driver *)self)->display, poses, count);
}

static void show_costs(void *self, const wend_grid *grid, const uint8_t *costs)
{
    display_costs(&((struct driver *)self)->display, grid, costs);
}

static void show_odometry_frame(void *self, const wend_pose *frame)
{
    display_odometry_frame(&((struct driver *)self)->display, *frame);
}

static const void *extension(void *self, const char *id)
{
    (void)self;
    static const wend_console console = {sizeof console, next_order, show_route, show_costs,
                                         show_odometry_frame};
    return strcmp(id, WEND_EXT_CONSOLE) == 0 ? &console : NULL;
}

static wend_status create(const wend_setup *setup, void **self, wend_error *error)
{
    if (check_names(setup->settings, error) != WEND_OK)
        return WEND_BAD_CONFIG;
    struct driver *driver = calloc(1, sizeof *driver);
    if (!driver)
        return wend_out_of_memory(error);
    driver->setup = (wend_setup){sizeof driver->setup, setup->host, setup->robot, setup->settings};
    driver->display.host = setup->host;
    driver->display.settings = setup->settings;
    wend_rota_reset(&driver->display.situation.rota);
    wend_rota_reset(&driver->situation.rota);
    pilot_init(&driver->pilot, setup->host);
    *self = driver;
    return WEND_OK;
}

static void destroy(void *self)
{
    close_driver(self);
    pilot_free(&((struct driver *)self)->pilot);
    free(self);
}

static const wend_driver FUNCTIONS = {
    .size = sizeof FUNCTIONS,
    .open = open_driver,
    .close = close_driver,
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
    .capabilities = WEND_DRIVER_MOVES | WEND_DRIVER_SENSES,
    .name = "ros2",
    .version = WEND_VERSION,
    .vendor = "Wend",
    .summary = "drives a ROS 2 robot and talks to RViz, over Cyclone DDS",
    .parameters = WEND_PARAMETER_TABLE(PARAMETERS, struct settings),
    .functions = &FUNCTIONS,
    .create = create,
    .destroy = destroy,
    .extension = extension,
};

WEND_EXPORT_PLUGIN(PLUGIN)

#include "chassis.h"
#include "lidar.h"

#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>
#include <wend/ext/simulator.h>
#include <wend/kit/collision.h>
#include <wend/kit/memory.h>

static const double LONGEST_STEP_S = 0.005;

struct settings {
    double latency, position_noise, heading_noise;
    wend_bool reports_pose;
    struct lidar_settings lidar;
};

#define FIELD(name, type) WEND_FIELD(struct settings, name, type)

static const wend_parameter PARAMETERS[] = {
    {FIELD(latency, REAL), .preset = "0", .unit = "s", .max = 2,
     .help = "from a command to its effect"},
    {FIELD(position_noise, REAL), .preset = "0", .unit = "m", .max = 10,
     .help = "standard deviation of the odometry's position after one metre"},
    {FIELD(heading_noise, REAL), .preset = "0", .unit = "rad", .max = 10,
     .help = "likewise of its heading, after one metre or one radian"},
    {FIELD(reports_pose, BOOL), .preset = "true",
     .help = "whether it gives its true pose too, as a vehicle that localizes itself would"},
    {FIELD(lidar, GROUP), .group = &LIDAR_PARAMETERS, .help = "a scanning lidar"},
};

struct sim {
    const struct settings *settings;
    wend_body body;
    const wend_world *world;
    struct chassis chassis;
    struct lidar lidar;
    wend_random odometry_random, sensor_random;

    double now;
    wend_pose pose; /* in its world's local frame */
    wend_pose odometry;
    bool has_collided;
    atomic_bool is_stopped_hard;
};

static wend_status place(void *self, const wend_simulator_scene *scene, wend_error *error)
{
    (void)error;
    struct sim *sim = self;
    sim->world = scene->world;
    sim->chassis = (struct chassis){.robot = sim->chassis.robot};
    sim->lidar.taken = sim->lidar.read = 0;
    sim->odometry_random = (wend_random){scene->seed};
    sim->sensor_random = (wend_random){wend_random_bits(&sim->odometry_random)};
    sim->now = 0;
    sim->pose = wend_relative(scene->world->grid.origin, scene->start);
    sim->odometry = (wend_pose){0};
    sim->has_collided = false;
    lidar_tick(&sim->lidar, 0, sim->pose);
    return WEND_OK;
}

/* A robot that was put down touching something may still back away from it. */
static bool collides(const struct sim *sim, wend_motion motion, wend_pose after)
{
    wend_collider collider = {sim->world, &sim->body, 0};
    if (wend_motion_is_free(&collider, wend_frame_of(sim->pose), motion))
        return false;
    double gap = wend_gap(sim->world, &sim->body, sim->pose, WEND_SKIN_M);
    return gap > 0 || wend_gap(sim->world, &sim->body, after, WEND_SKIN_M) < gap - 1e-5;
}

/* Errors add up as a random walk, so their variance grows with the distance. */
static void count_odometry(struct sim *sim, wend_motion motion)
{
    double length = wend_motion_length(motion);
    double position = sim->settings->position_noise * sqrt(length);
    double heading = sim->settings->heading_noise * sqrt(length + fabs(motion.turn));
    if (position > 0 || heading > 0) {
        motion.forward += wend_random_normal(&sim->odometry_random, position);
        motion.sideways += wend_random_normal(&sim->odometry_random, position);
        motion.turn += wend_random_normal(&sim->odometry_random, heading);
    }
    sim->odometry = wend_pose_after(sim->odometry, motion);
}

static void step(struct sim *sim, double seconds)
{
    wend_motion motion =
        chassis_step(&sim->chassis, sim->now, seconds, atomic_load(&sim->is_stopped_hard));
    wend_pose after = wend_pose_after(sim->pose, motion);
    if (collides(sim, motion, after)) {
        sim->has_collided = true;
        sim->chassis.velocity = (wend_twist){0};
        return;
    }
    sim->pose = after;
    count_odometry(sim, motion);
}

static void advance(void *self, double seconds)
{
    struct sim *sim = self;
    double began = sim->now;
    long steps = lround(ceil(seconds / LONGEST_STEP_S - 1e-6));
    for (long i = 1; i <= steps; i++) {
        step(sim, seconds / (double)steps);
        sim->now = began + seconds * (double)i / (double)steps;
        lidar_tick(&sim->lidar, sim->now, sim->pose);
    }
}

static void tell_truth(void *self, wend_simulator_truth *truth)
{
    const struct sim *sim = self;
    truth->collided = sim->has_collided;
    truth->time = sim->now;
    truth->pose = wend_compose(sim->world->grid.origin, sim->pose);
    truth->velocity = sim->chassis.velocity;
}

static wend_status open_vehicle(void *self, wend_error *error)
{
    if (((struct sim *)self)->world)
        return WEND_OK;
    return wend_fail(error, WEND_BAD_CONFIG, "the simulator has not been placed in a world");
}

static wend_status report(void *self, wend_driver_report *report, wend_error *error)
{
    (void)error;
    struct sim *sim = self;
    report->flags = WEND_REPORT_ODOMETRY | (sim->settings->reports_pose ? WEND_REPORT_POSE : 0U);
    report->health =
        atomic_load(&sim->is_stopped_hard) ? WEND_HEALTH_EMERGENCY_STOP : WEND_HEALTH_OK;
    report->now = report->odometry_stamp = report->pose_stamp = sim->now;
    report->odometry = sim->odometry;
    report->velocity = sim->chassis.velocity;
    report->steering = sim->chassis.steering;
    if (sim->settings->reports_pose)
        report->pose = wend_compose(sim->world->grid.origin, sim->pose);
    return WEND_OK;
}

static wend_status command(void *self, const wend_command *command, wend_error *error)
{
    struct sim *sim = self;
    if (!wend_twist_is_finite(command->twist) || !isfinite(command->steering))
        return wend_fail(error, WEND_DEVICE_FAULT, "the command is not finite");
    double due = sim->now + sim->settings->latency;
    if (!atomic_load(&sim->is_stopped_hard))
        chassis_send(&sim->chassis, (struct order){due, due + command->watchdog_s, command->twist,
                                                   command->steering});
    return WEND_OK;
}

static void stop(void *self)
{
    struct sim *sim = self;
    struct chassis *chassis = &sim->chassis;
    double steering = chassis->in_flight[(chassis->sent - 1) % COMMANDS_IN_FLIGHT].steering;
    chassis_send(chassis,
                 (struct order){.due = sim->now + sim->settings->latency, .steering = steering});
}

static void emergency_stop(void *self, wend_bool engaged)
{
    atomic_store(&((struct sim *)self)->is_stopped_hard, engaged != 0);
}

static wend_bool next_frame(void *self, wend_sensor_frame *frame)
{
    struct sim *sim = self;
    return lidar_next_frame(&sim->lidar, sim->world, &sim->sensor_random, frame);
}

static void destroy(void *self)
{
    lidar_free(&((struct sim *)self)->lidar);
    free(self);
}

static wend_status create(const wend_setup *setup, void **self, wend_error *error)
{
    struct sim *sim = calloc(1, sizeof *sim);
    if (!sim)
        return wend_out_of_memory(error);
    sim->settings = setup->settings;
    sim->chassis.robot = setup->robot;
    wend_body_init(&sim->body, setup->robot);
    if (!lidar_init(&sim->lidar, &sim->settings->lidar)) {
        destroy(sim);
        return wend_out_of_memory(error);
    }
    *self = sim;
    return WEND_OK;
}

static const void *extension(void *self, const char *id)
{
    (void)self;
    static const wend_simulator simulator = {sizeof simulator, place, advance, tell_truth};
    return strcmp(id, WEND_EXT_SIMULATOR) == 0 ? &simulator : NULL;
}

static const wend_driver FUNCTIONS = {
    .size = sizeof FUNCTIONS,
    .open = open_vehicle,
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
    .capabilities = WEND_DRIVER_MOVES | WEND_DRIVER_SENSES | WEND_DRIVER_SIMULATES,
    .name = "sim",
    .version = WEND_VERSION,
    .vendor = "Wend",
    .summary = "a simulated vehicle with limits, latency, noisy odometry, a lidar and collisions",
    .parameters = WEND_PARAMETER_TABLE(PARAMETERS, struct settings),
    .functions = &FUNCTIONS,
    .create = create,
    .destroy = destroy,
    .extension = extension,
};

WEND_EXPORT_PLUGIN(PLUGIN)

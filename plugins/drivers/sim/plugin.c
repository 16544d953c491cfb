#include "chassis.h"
#include "sensors.h"
#include "trigger.h"

#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>
#include <wend/ext/simulator.h>
#include <wend/kit/footing.h>
#include <wend/kit/text.h>

static const double LONGEST_STEP_S = 0.005;

struct settings {
    double latency, position_noise, heading_noise;
    wend_bool reports_pose;
    struct rig_settings rig;
    wend_list obstacles;
};

#define FIELD(name, type) WEND_FIELD(struct settings, name, type)
#define SENSORS(key, table) \
    .name = #key, .offset = offsetof(struct settings, rig.key), .type = WEND_PARAMETER_GROUP, \
    .group = &(table)

static const wend_parameter PARAMETERS[] = {
    {FIELD(latency, REAL), .preset = "0", .unit = "s", .max = 2,
     .help = "from a command to its effect"},
    {FIELD(position_noise, REAL), .preset = "0", .unit = "m", .max = 10,
     .help = "standard deviation of the odometry's position after one metre"},
    {FIELD(heading_noise, REAL), .preset = "0", .unit = "rad", .max = 10,
     .help = "likewise of its heading, after one metre or one radian"},
    {FIELD(reports_pose, BOOL), .preset = "true",
     .help = "whether it gives its true pose too, as a vehicle that localizes itself would"},
    {SENSORS(lidar, FIRST_LIDAR_PARAMETERS), .help = "a scanning lidar"},
    {SENSORS(lidars, LIDAR_PARAMETERS), .flags = WEND_PARAMETER_LIST, .help = "more of them"},
    {SENSORS(clouds, CLOUD_PARAMETERS), .flags = WEND_PARAMETER_LIST,
     .help = "3D lidars, which give point clouds"},
    {SENSORS(cameras, CAMERA_PARAMETERS), .flags = WEND_PARAMETER_LIST, .help = "depth cameras"},
    {SENSORS(cones, CONE_PARAMETERS), .flags = WEND_PARAMETER_LIST,
     .help = "sonar or infrared rangers"},
    {FIELD(obstacles, GROUP), .group = &PROP_PARAMETERS, .flags = WEND_PARAMETER_LIST,
     .help = "things that are on no map, and may move, appear and vanish"},
};

struct sim {
    const struct settings *settings;
    wend_body body;
    const wend_world *world;
    struct chassis chassis;
    struct rig rig;
    struct props props;
    struct trigger trigger;
    wend_random odometry_random;

    double now;
    wend_pose pose; /* in its world's local frame */
    wend_pose odometry;
    bool has_collided;
    atomic_bool is_stopped_hard;
    atomic_bool was_stopped_hard; /* since the last step, however briefly */
};

static wend_status place(void *self, const wend_simulator_scene *scene, wend_error *error)
{
    struct sim *sim = self;
    wend_pose start = wend_relative(scene->world->grid.origin, scene->start);
    if (scene->world->surface) {
        wend_status status =
            wend_choose_start_storey(scene->world, sim->chassis.robot, &start, error);
        if (status != WEND_OK) {
            wend_error_prepend(error, "start (%.2f, %.2f) ", scene->start.x, scene->start.y);
            return status;
        }
    } else {
        start.z = 0;
    }
    sim->world = scene->world;
    sim->chassis = (struct chassis){.robot = sim->chassis.robot};
    sim->trigger = (struct trigger){0};
    sim->odometry_random = (wend_random){scene->seed};
    rig_restart(&sim->rig, wend_random_bits(&sim->odometry_random));
    sim->now = 0;
    sim->pose = start;
    sim->odometry = (wend_pose){0};
    sim->has_collided = false;
    rig_tick(&sim->rig, 0, sim->pose);
    return WEND_OK;
}

static void change_world(void *self, const wend_world *world)
{
    ((struct sim *)self)->world = world;
}

/* A robot that was put down touching something may still back away from it. */
static bool collides(const wend_collider *collider, wend_pose from, wend_motion motion)
{
    if (wend_motion_is_free(collider, wend_frame_of(from), motion))
        return false;
    double gap = wend_gap(collider->world, collider->body, from, WEND_SKIN_M);
    wend_pose after = wend_pose_after(from, motion);
    return gap > 0 || wend_gap(collider->world, collider->body, after, WEND_SKIN_M) < gap - 1e-5;
}

/* On a surface this also sets the height after the motion. To overhang a brink is to collide. */
static bool can_move(const struct sim *sim, wend_motion motion, wend_pose *after)
{
    wend_collider collider = {sim->world, &sim->body, 0};
    if (!sim->world->surface)
        return !collides(&collider, sim->pose, motion);
    uint32_t from = wend_patch_at(sim->world, sim->pose), to = wend_patch_at(sim->world, *after);
    if (from == WEND_NO_PATCH || to == WEND_NO_PATCH)
        return false;
    after->z = wend_ground_height(sim->world, to, wend_position(*after));
    if (wend_motion_length(motion) < wend_room_on(&collider, from))
        return true;
    wend_vicinity vicinity;
    wend_vicinity_init(&vicinity, sim->world, from, wend_position(sim->pose),
                       sim->body.reach + wend_motion_length(motion) + WEND_SKIN_M);
    collider.world = &vicinity.world;
    return !collides(&collider, wend_relative(vicinity.corner, sim->pose), motion);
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
    props_arrange(&sim->props, &sim->world->grid, sim->now + seconds);
    if (!can_move(sim, motion, &after) ||
        props_touch(&sim->props, &sim->body, sim->chassis.robot->height, after)) {
        sim->has_collided = true;
        sim->chassis.velocity = (wend_twist){0};
        return;
    }
    sim->odometry.z += after.z - sim->pose.z;
    sim->pose = after;
    count_odometry(sim, motion);
}

static void advance(void *self, double seconds)
{
    struct sim *sim = self;
    double began = sim->now;
    long steps = lround(ceil(seconds / LONGEST_STEP_S - 1e-6));
    for (long i = 1; i <= steps; i++) {
        wend_pose before = sim->odometry;
        step(sim, seconds / (double)steps);
        sim->now = began + seconds * (double)i / (double)steps;
        rig_tick(&sim->rig, sim->now, sim->pose);
        if (atomic_exchange(&sim->was_stopped_hard, false) || atomic_load(&sim->is_stopped_hard))
            trigger_cancel(&sim->trigger, sim->now, sim->odometry);
        trigger_step(&sim->trigger, &sim->chassis, sim->now, before, sim->odometry);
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

static wend_status queue_trigger(void *self, const wend_trigger_request *request, wend_error *error)
{
    struct sim *sim = self;
    return trigger_queue(&sim->trigger, request, sim->now, sim->odometry, error);
}

static void cancel_trigger(void *self)
{
    struct sim *sim = self;
    trigger_cancel(&sim->trigger, sim->now, sim->odometry);
}

static void report_trigger(void *self, wend_trigger_report *report)
{
    const struct trigger *trigger = &((struct sim *)self)->trigger;
    report->state = trigger->state;
    report->stamp = trigger->stamp;
    report->odometry = trigger->odometry;
}

static void stop(void *self)
{
    struct sim *sim = self;
    struct chassis *chassis = &sim->chassis;
    double steering = chassis_last_order(chassis)->steering;
    cancel_trigger(sim);
    chassis_send(chassis,
                 (struct order){.due = sim->now + sim->settings->latency, .steering = steering});
}

static void emergency_stop(void *self, wend_bool engaged)
{
    struct sim *sim = self;
    atomic_store(&sim->is_stopped_hard, engaged != 0);
    if (engaged)
        atomic_store(&sim->was_stopped_hard, true);
}

static wend_bool next_frame(void *self, wend_sensor_frame *frame)
{
    struct sim *sim = self;
    return rig_next_frame(&sim->rig, sim->world, &sim->props, frame);
}

static void destroy(void *self)
{
    struct sim *sim = self;
    rig_free(&sim->rig);
    props_free(&sim->props);
    free(sim);
}

static wend_status create(const wend_setup *setup, void **self, wend_error *error)
{
    struct sim *sim = calloc(1, sizeof *sim);
    if (!sim)
        return wend_out_of_memory(error);
    sim->settings = setup->settings;
    sim->chassis.robot = setup->robot;
    wend_body_init(&sim->body, setup->robot);
    wend_status status = rig_init(&sim->rig, &sim->settings->rig, error);
    if (status == WEND_OK)
        status = props_init(&sim->props, sim->settings->obstacles, error);
    if (status != WEND_OK) {
        destroy(sim);
        return status;
    }
    *self = sim;
    return WEND_OK;
}

static const void *extension(void *self, const char *id)
{
    (void)self;
    static const wend_simulator simulator = {sizeof simulator, place, advance, tell_truth,
                                             change_world};
    static const wend_trigger trigger = {sizeof trigger, queue_trigger, cancel_trigger,
                                         report_trigger};
    if (strcmp(id, WEND_EXT_TRIGGER) == 0)
        return &trigger;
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
    .summary = "a simulated vehicle with limits, latency, noisy odometry, sensors and collisions",
    .parameters = WEND_PARAMETER_TABLE(PARAMETERS, struct settings),
    .functions = &FUNCTIONS,
    .create = create,
    .destroy = destroy,
    .extension = extension,
};

WEND_EXPORT_PLUGIN(PLUGIN)

/* From a driver's reports to a pose. Odometry is smooth but drifts, so it is pinned to the map: by
 * the localizer, else by the driver's own pose, else once and for all by the start. */
#include "host/drive/frames.h"
#include "host/drive/vehicle.h"

#include <wend/kit/motion.h>

static const struct odometry_sample *sample_back(const struct vehicle *vehicle, uint64_t steps)
{
    return &vehicle->history[(vehicle->sample_count - 1 - steps) % ODOMETRY_HISTORY];
}

/* The latest moment for which the odometry says where the robot is. */
static double odometry_horizon(const struct vehicle *vehicle)
{
    return sample_back(vehicle, 0)->stamp + vehicle->stack->settings.guard.pose_timeout;
}

/* After the newest sample it is reckoned, and before the oldest that one stands in. */
static wend_pose odometry_at(const struct vehicle *vehicle, double stamp)
{
    const struct odometry_sample *newest = sample_back(vehicle, 0);
    if (stamp >= newest->stamp)
        return reckon(&vehicle->reckoning, &vehicle->stack->robot, newest->pose, vehicle->velocity,
                      newest->stamp, wend_min(stamp, odometry_horizon(vehicle)));
    uint64_t kept =
        vehicle->sample_count < ODOMETRY_HISTORY ? vehicle->sample_count : ODOMETRY_HISTORY;
    uint64_t steps = 0;
    while (steps + 1 < kept && sample_back(vehicle, steps)->stamp > stamp)
        steps++;
    const struct odometry_sample *before = sample_back(vehicle, steps);
    if (steps == 0 || before->stamp > stamp)
        return before->pose;
    const struct odometry_sample *after = sample_back(vehicle, steps - 1);
    return wend_interpolate(before->pose, after->pose,
                            (stamp - before->stamp) / (after->stamp - before->stamp));
}

static void pin(struct vehicle *vehicle, wend_pose odometry, wend_pose pose)
{
    vehicle->odometry_frame = wend_compose(pose, wend_relative(odometry, (wend_pose){0}));
    vehicle->is_placed = true;
}

static void take_odometry(struct vehicle *vehicle, const wend_driver_report *report)
{
    if (!(report->flags & WEND_REPORT_ODOMETRY) ||
        !stamp_is_plausible(report->odometry_stamp, vehicle->now) ||
        !wend_pose_is_finite(report->odometry) || !wend_twist_is_finite(report->velocity) ||
        (vehicle->sample_count > 0 && report->odometry_stamp <= sample_back(vehicle, 0)->stamp))
        return;
    vehicle->history[vehicle->sample_count++ % ODOMETRY_HISTORY] =
        (struct odometry_sample){report->odometry_stamp, report->odometry};
    vehicle->velocity = report->velocity;
}

static void take_pose(struct vehicle *vehicle, const wend_driver_report *report)
{
    if (!(report->flags & WEND_REPORT_POSE) ||
        !stamp_is_plausible(report->pose_stamp, vehicle->now) ||
        !wend_pose_is_finite(report->pose) || report->pose_stamp <= vehicle->fix_stamp)
        return;
    vehicle->fix_stamp = report->pose_stamp;
    pin(vehicle, odometry_at(vehicle, report->pose_stamp),
        wend_relative(vehicle->stack->map->data.grid.origin, report->pose));
}

static wend_status place_first(struct vehicle *vehicle, wend_error *error)
{
    struct instance *localizer = vehicle->localizer;
    wend_pose odometry = sample_back(vehicle, 0)->pose;
    vehicle->painted_at = NAN;
    if (localizer) {
        wend_localizer_start start = {.size = sizeof start,
                                      .has_guess = vehicle->has_start,
                                      .world = world_builder_newest(&vehicle->known_world.builder),
                                      .guess = vehicle->start,
                                      .odometry = odometry,
                                      .seed = vehicle->seed};
        TRY(instance_explain(
            localizer, localizer->plugin.localizer.reset(localizer->self, &start, error), error));
    }
    if (localizer || vehicle->has_start)
        pin(vehicle, odometry, vehicle->start);
    return WEND_OK;
}

/* A scan of nothing but NaN leaves the robot as blind as no scan does. */
static bool has_a_reading(const wend_sensor_frame *scan)
{
    for (uint32_t i = 0; i < scan->width; i++)
        if (!isnan(scan->values[i]))
            return true;
    return false;
}

static bool is_of_use(const struct vehicle *vehicle, const wend_sensor_frame *frame)
{
    if (frame_fault(frame, vehicle->now))
        return false;
    if (frame->kind == WEND_SENSOR_GRID)
        return world_builder_can(&vehicle->stack->builder, WEND_LAYER_READS_GRIDS);
    return frame->stamp >= vehicle->now - vehicle->stack->settings.guard.sensor_timeout &&
           (frame->kind != WEND_SENSOR_SCAN || has_a_reading(frame));
}

static wend_status ask_localizer(struct vehicle *vehicle, wend_error *error)
{
    struct instance *localizer = vehicle->localizer;
    if (!localizer)
        return WEND_OK;
    wend_pose odometry = sample_back(vehicle, 0)->pose;
    wend_estimate estimate = {.size = sizeof estimate};
    localizer->plugin.localizer.estimate(localizer->self, odometry, &estimate);
    bool is_finite = wend_pose_is_finite(estimate.pose);
    if (is_finite)
        pin(vehicle, odometry, estimate.pose);
    if (is_finite && (estimate.fix == WEND_FIX_TRACKING || estimate.fix == WEND_FIX_COASTING))
        return WEND_OK;
    return wend_fail(error, WEND_LOST, "localizer \"%s\" does not know where the robot is",
                     instance_name(localizer));
}

static void show_to_layers(struct vehicle *vehicle, const wend_sensor_frame *frame,
                           wend_pose odometry)
{
    const struct world_builder *builder = &vehicle->stack->builder;
    for (uint32_t i = 0; i < builder->layer_count; i++) {
        const struct instance *layer = builder->layers[i];
        if (!layer->plugin.layer.observe)
            continue;
        layer->plugin.layer.observe(layer->self, frame,
                                    wend_compose(vehicle->odometry_frame, odometry));
        vehicle->painted_frame = vehicle->odometry_frame;
        vehicle->painted_at = vehicle->now;
    }
}

/* What was sensed does not move with a jump of the pose. So the jump waits for the next frame,
 * which paints the robot's surroundings where they then belong. */
static wend_pose current_pose(const struct vehicle *vehicle)
{
    bool is_sensing =
        vehicle->now - vehicle->painted_at <= vehicle->stack->settings.guard.sensor_timeout;
    return wend_compose(is_sensing ? vehicle->painted_frame : vehicle->odometry_frame,
                        odometry_at(vehicle, vehicle->now));
}

/* A grid lies in the map frame, so it holds however old it is and wherever the robot is. */
static void show_grid(const struct vehicle *vehicle, const wend_sensor_frame *grid)
{
    const struct world_builder *builder = &vehicle->stack->builder;
    for (uint32_t i = 0; i < builder->layer_count; i++) {
        const struct instance *layer = builder->layers[i];
        if (layer->plugin.layer.observe && instance_can(layer, WEND_LAYER_READS_GRIDS))
            layer->plugin.layer.observe(layer->self, grid, current_pose(vehicle));
    }
}

/* While the robot is lost or has no odometry, the layers get nothing: they would paint it in the
 * wrong place. */
static wend_status take_frames(struct vehicle *vehicle, wend_error *error)
{
    struct instance *localizer = vehicle->localizer;
    wend_status fix = ask_localizer(vehicle, error);
    wend_sensor_frame frame;
    for (int i = 0; i < MAX_FRAMES_A_CYCLE && drivers_next_frame(&vehicle->drivers, &frame); i++) {
        if (!is_of_use(vehicle, &frame)) {
            vehicle->frames_dropped++;
            continue;
        }
        record_frame(vehicle->recorder, frame);
        if (frame.kind == WEND_SENSOR_GRID) {
            show_grid(vehicle, &frame);
            continue;
        }
        wend_pose odometry = odometry_at(vehicle, frame.stamp);
        if (localizer) {
            localizer->plugin.localizer.observe(localizer->self, &frame, odometry);
            fix = ask_localizer(vehicle, error);
        }
        if (vehicle->watcher)
            vehicle->watcher->see_frame(vehicle->watcher, &frame,
                                        wend_compose(vehicle->odometry_frame, odometry));
        if (fix == WEND_OK && frame.stamp <= odometry_horizon(vehicle))
            show_to_layers(vehicle, &frame, odometry);
    }
    return fix;
}

static wend_status check_health(const struct instance *driver, const wend_driver_report *report,
                                wend_error *error)
{
    if (report->health == WEND_HEALTH_EMERGENCY_STOP)
        return wend_fail(error, WEND_CANCELLED, "the emergency stop is engaged");
    if ((report->health != WEND_HEALTH_OK && report->health != WEND_HEALTH_DEGRADED) ||
        !isfinite(report->now))
        return wend_fail(error, WEND_DEVICE_FAULT, "driver \"%s\" reports a fault",
                         instance_name(driver));
    return WEND_OK;
}

static wend_status check_age(const struct vehicle *vehicle, const char *what, double stamp,
                             wend_error *error)
{
    if (!(vehicle->now - stamp > vehicle->stack->settings.guard.pose_timeout))
        return WEND_OK;
    return wend_fail(error, WEND_STALE_DATA, "no %s has come for %.1f s", what,
                     vehicle->now - stamp);
}

wend_status vehicle_sense(struct vehicle *vehicle, wend_error *error)
{
    struct instance *driver = vehicle->driver;
    wend_driver_report report;
    wend_status status = drivers_report(&vehicle->drivers, &report, error);
    record_report(vehicle->recorder, status, report);
    if (status != WEND_OK)
        return WEND_DEVICE_FAULT;
    if (isfinite(report.now))
        vehicle->now = report.now;
    take_odometry(vehicle, &report);

    wend_status fix = WEND_OK;
    if (vehicle->sample_count > 0 && !vehicle->is_placed)
        TRY(place_first(vehicle, error));
    if (vehicle->sample_count > 0 && !vehicle->localizer)
        take_pose(vehicle, &report);
    if (vehicle->is_placed) {
        fix = take_frames(vehicle, error);
        vehicle->pose = current_pose(vehicle);
        double half = vehicle->stack->settings.guard.reaction_time / 2;
        vehicle->lead_pose =
            wend_pose_after(wend_pose_after(vehicle->pose, wend_motion_of(vehicle->velocity, half)),
                            wend_motion_of(vehicle->commanded, half));
    }

    TRY(check_health(driver, &report, error));
    if (!vehicle->is_placed)
        return wend_fail(error, WEND_STALE_DATA, "driver \"%s\" has not reported %s yet",
                         instance_name(driver), vehicle->sample_count ? "a pose" : "odometry");
    TRY(check_age(vehicle, "odometry", sample_back(vehicle, 0)->stamp, error));
    TRY(check_age(vehicle, "pose", vehicle->fix_stamp, error));
    return fix;
}

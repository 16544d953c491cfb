#include "lidar.h"

#include "rays.h"

#include <stdlib.h>

#define FIELD(name, type) WEND_FIELD(struct lidar_settings, name, type)

static const wend_parameter PARAMETERS[] = {
    {FIELD(beams, INTEGER), .preset = "0", .max = 100000, .help = "0 for no lidar"},
    {FIELD(fov, REAL), .preset = "360deg", .unit = "rad", .max = 6.2832,
     .flags = WEND_PARAMETER_ABOVE_MIN, .help = "field of view, centred on its heading"},
    {FIELD(range, REAL), .preset = "20", .unit = "m", .min = 0.01, .max = 1000,
     .help = "beyond which it sees nothing"},
    {FIELD(rate, REAL), .preset = "10", .unit = "Hz", .min = 0.1, .max = 100, .help = "of scans"},
    {FIELD(noise, REAL), .preset = "0", .unit = "m", .max = 10,
     .help = "standard deviation of a range"},
    {FIELD(mount, POSE), .preset = "{x: 0, y: 0, z: 0.2}", .help = "its place on the robot"},
};

const wend_parameter_table LIDAR_PARAMETERS =
    WEND_PARAMETER_TABLE(PARAMETERS, struct lidar_settings);

/* Round a full circle, the last beam would repeat the first. */
static double angle_step(const struct lidar_settings *settings)
{
    if (settings->beams < 2)
        return 0;
    return wend_min(settings->fov / (settings->beams - 1), 2 * WEND_PI / settings->beams);
}

bool lidar_init(struct lidar *lidar, const struct lidar_settings *settings)
{
    *lidar = (struct lidar){.settings = settings};
    lidar->directions = calloc((size_t)settings->beams + 1, sizeof *lidar->directions);
    lidar->ranges = calloc((size_t)settings->beams + 1, sizeof *lidar->ranges);
    for (int32_t i = 0; lidar->directions && i < settings->beams; i++)
        lidar->directions[i] =
            (wend_point){cos(i * angle_step(settings)), sin(i * angle_step(settings))};
    return lidar->directions && lidar->ranges;
}

void lidar_free(struct lidar *lidar)
{
    free(lidar->directions);
    free(lidar->ranges);
}

void lidar_tick(struct lidar *lidar, double now, wend_pose pose)
{
    if (lidar->settings->beams == 0 || now * lidar->settings->rate < (double)lidar->taken - 1e-6)
        return;
    lidar->scans[lidar->taken % SCANS_KEPT].stamp = now;
    lidar->scans[lidar->taken++ % SCANS_KEPT].pose = pose;
    if (lidar->taken - lidar->read > SCANS_KEPT)
        lidar->read++;
}

bool lidar_next_frame(struct lidar *lidar, const wend_world *world, wend_random *random,
                      wend_sensor_frame *frame)
{
    if (lidar->read == lidar->taken)
        return false;
    const struct lidar_settings *settings = lidar->settings;
    size_t slot = lidar->read++ % SCANS_KEPT;
    double step = angle_step(settings), first = -step * (settings->beams - 1) / 2;
    struct fan fan = {wend_compose(lidar->scans[slot].pose, settings->mount), step,
                      (uint32_t)settings->beams, lidar->directions, settings->range};
    fan.origin.yaw += first;
    cast_fan(world, &fan, lidar->ranges);
    for (uint32_t i = 0; settings->noise > 0 && i < fan.count; i++)
        lidar->ranges[i] =
            (float)wend_max(lidar->ranges[i] + wend_random_normal(random, settings->noise), 0);

    frame->kind = WEND_SENSOR_SCAN;
    frame->sensor = "lidar";
    frame->stamp = lidar->scans[slot].stamp;
    frame->mount = (wend_mount){settings->mount.x, settings->mount.y, settings->mount.z,
                                .yaw = settings->mount.yaw};
    frame->values = lidar->ranges;
    frame->width = fan.count;
    frame->height = 1;
    frame->max_range = settings->range;
    frame->first_angle = first;
    frame->angle_step = step;
    return true;
}

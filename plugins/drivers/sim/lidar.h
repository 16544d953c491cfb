/* A scanning lidar. */
#ifndef SIM_LIDAR_H
#define SIM_LIDAR_H

#include <wend/kit/random.h>
#include <wend/parameter.h>
#include <wend/sensor.h>

struct lidar_settings {
    int32_t beams;
    double fov, range, rate, noise;
    wend_pose mount;
};

extern const wend_parameter_table LIDAR_PARAMETERS;

/* Scans that are not read in time are lost, oldest first. */
enum { SCANS_KEPT = 8 };

/* A scan is cast only when it is read, from the pose at which it was taken. */
struct lidar {
    const struct lidar_settings *settings;
    wend_point *directions;
    float *ranges;
    struct {
        double stamp;
        wend_pose pose;
    } scans[SCANS_KEPT];
    uint64_t taken, read;
};

/* False without memory. */
bool lidar_init(struct lidar *lidar, const struct lidar_settings *settings);
void lidar_free(struct lidar *lidar);

/* Takes a scan if one is due. */
void lidar_tick(struct lidar *lidar, double now, wend_pose pose);

bool lidar_next_frame(struct lidar *lidar, const wend_world *world, wend_random *random,
                      wend_sensor_frame *frame);

#endif

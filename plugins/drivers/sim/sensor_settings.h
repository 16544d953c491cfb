/* How the simulated sensors are declared. */
#ifndef SIM_SENSOR_SETTINGS_H
#define SIM_SENSOR_SETTINGS_H

#include <wend/parameter.h>

/* Each kind declares the fields that it has, and the others stay zero. */
struct sensor_settings {
    const char *name;
    int32_t columns, rows;
    double fov, vertical_fov;
    double range, min_range, rate, noise, fails_at;
    wend_pose mount;
    double pitch, roll;
};

struct rig_settings {
    struct sensor_settings lidar;
    wend_list lidars, clouds, cameras, cones;
};

extern const wend_parameter_table FIRST_LIDAR_PARAMETERS, LIDAR_PARAMETERS, CLOUD_PARAMETERS,
    CAMERA_PARAMETERS, CONE_PARAMETERS;

#endif

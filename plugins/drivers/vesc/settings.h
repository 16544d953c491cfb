#ifndef VESC_SETTINGS_H
#define VESC_SETTINGS_H

#include <stdint.h>

struct settings {
    const char *port;
    int32_t baud;
    double erpm_per_speed, min_erpm;
    double servo_per_angle, servo_centre, servo_min, servo_max;
    double brake_current, emergency_current;
    double timeout;
};

#endif

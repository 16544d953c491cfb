#ifndef MOVING_OBSTACLES_SETTINGS_H
#define MOVING_OBSTACLES_SETTINGS_H

#include <wend/parameter.h>

struct settings {
    wend_list sensors;
    double range, cluster_gap, max_radius, body_margin;
    double min_speed, max_speed, agility, coast_time;
};

#endif

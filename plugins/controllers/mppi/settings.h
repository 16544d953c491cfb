#ifndef MPPI_SETTINGS_H
#define MPPI_SETTINGS_H

#include <stdint.h>
#include <wend/kit/kernel.h>

/* One more choice, after the kit's two. */
enum { INSTRUCTIONS_SCALAR = WEND_INSTRUCTIONS_PORTABLE + 1 };

struct settings {
    int32_t rollouts, steps;
    double time_step, temperature;
    double speed_noise, offset_noise, heading_noise;
    double max_offset;
    double clearance, mover_clearance;
    double path_weight, obstacle_weight, mover_weight;
    double braking;
    int32_t instructions;
};

#endif

/* Pure pursuit (Coulter, 1992): chase a point that lies a speed-scaled distance ahead. */
#ifndef PURE_PURSUIT_PURSUIT_H
#define PURE_PURSUIT_PURSUIT_H

#include "pid.h"

#include <wend/controller.h>

struct settings {
    double lookahead_time, min_lookahead, max_lookahead;
    wend_bool cut_corners;
    double braking;
    struct pid_gains speed_pid;
    double rotation_weight;
    struct pid_gains pose_pid;
};

struct pursuit {
    const struct settings *settings;
    const wend_robot *robot;

    struct pursuit_memory {
        struct pid speed, axes[3];
        double setpoint; /* the speed that the loop is holding */
        wend_twist output;
    } memory;
};

wend_twist pursue(struct pursuit *self, const wend_control_request *request);

#endif

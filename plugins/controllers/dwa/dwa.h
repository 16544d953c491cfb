/* The dynamic window approach (Fox, Burgard and Thrun, 1997): of the velocities that are within
 * reach and leave room to stop, take the one that is cheapest to keep. */
#ifndef DWA_DWA_H
#define DWA_DWA_H

#include <wend/kit/course.h>

struct weights {
    double speed, heading, path, clearance;
};

struct settings {
    struct weights weights;
    double window_time, hold_time, horizon;
    int32_t speed_samples, turn_samples;
    double clearance, mover_clearance;
    double braking;
};

struct dwa {
    const struct settings *settings;
    const wend_robot *robot;
    const wend_host *host;
    wend_body body;
    wend_course course;
};

wend_twist dwa_control(struct dwa *self, const wend_control_request *request);

#endif

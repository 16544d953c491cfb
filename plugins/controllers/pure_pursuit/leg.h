/* The stretch of trajectory from the robot to its next stop, measured along its length. */
#ifndef PURE_PURSUIT_LEG_H
#define PURE_PURSUIT_LEG_H

#include <wend/controller.h>
#include <wend/kit/motion.h>

struct leg {
    const wend_state *states;
    uint32_t last;
    double rotation_weight; /* metres that a radian counts for; 0 to go by position alone */
    double length;
    double here; /* the robot's place along it */
};

/* Needs a request with a step left before its next stop. */
struct leg leg_of(const wend_control_request *request, double rotation_weight);

/* Beyond the end, it goes on as the last step did. */
wend_pose leg_pose_at(const struct leg *leg, double along);

/* The trajectory's own speed along the leg, or infinity where it gives none. */
double leg_speed_at(const struct leg *leg, double along);

#endif

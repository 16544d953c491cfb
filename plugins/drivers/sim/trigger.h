/* The command that waits for an odometry pose. */
#ifndef SIM_TRIGGER_H
#define SIM_TRIGGER_H

#include "chassis.h"

#include <wend/ext/trigger.h>

/* Starts out zero. */
struct trigger {
    wend_trigger_request request; /* without its command */
    wend_command command;
    int32_t state;
    double stamp;
    wend_pose odometry;
};

wend_status trigger_queue(struct trigger *trigger, const wend_trigger_request *request, double now,
                          wend_pose odometry, wend_error *error);

void trigger_cancel(struct trigger *trigger, double now, wend_pose odometry);

/* Follows a step in which the odometry went from one pose to another. */
void trigger_step(struct trigger *trigger, struct chassis *chassis, double now, wend_pose from,
                  wend_pose to);

#endif

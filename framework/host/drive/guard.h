/* The last check on a command: within the robot's limits, and with room to stop. */
#ifndef HOST_DRIVE_GUARD_H
#define HOST_DRIVE_GUARD_H

#include "host/config/settings.h"

#include <wend/kit/body.h>

struct guard {
    const struct guard_settings *settings;
    const wend_robot *robot;
    const wend_body *body;
    double period;
};

/* Slows `command` down until it is safe to follow `last` at this pose. If nothing is, the command
 * becomes zero and the answer WEND_NO_SAFE_COMMAND. It neither blocks nor allocates. */
wend_status guard_check(const struct guard *guard, const wend_world *world, wend_pose pose,
                        wend_twist last, wend_twist *command, wend_error *error);

#endif

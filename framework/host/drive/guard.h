/* The last check on a command: within the robot's limits, and with room to stop. */
#ifndef HOST_DRIVE_GUARD_H
#define HOST_DRIVE_GUARD_H

#include "host/config/settings.h"

#include <wend/driver.h>
#include <wend/kit/body.h>

struct guard {
    const struct guard_settings *settings;
    const wend_robot *robot;
    const wend_body *body;
    double period;
};

/* Where the robot is, how it was measured to move, and how the commands so far will have
 * it move. */
struct guarded_state {
    wend_pose pose;
    wend_twist measured, commanded;
    double steering; /* of a car, as last commanded */
};

/* Slows `wanted` down until it is safe, and writes the twist and steering of `command`. If nothing
 * is, the twist is zero and the answer WEND_NO_SAFE_COMMAND. It neither blocks nor allocates. */
wend_status guard_check(const struct guard *guard, const wend_world *world,
                        struct guarded_state state, wend_twist wanted, wend_command *command,
                        wend_error *error);

#endif

#include "host/drive/reckoning.h"

#include <wend/kit/dynamics.h>

static const struct timed_twist *command_at(const struct reckoning *reckoning, uint64_t index)
{
    return &reckoning->commands[index % COMMAND_HISTORY];
}

void reckoning_note(struct reckoning *reckoning, double from, wend_twist twist)
{
    if (reckoning->count > 0 && from < command_at(reckoning, reckoning->count - 1)->from)
        reckoning->count = 0;
    reckoning->commands[reckoning->count++ % COMMAND_HISTORY] = (struct timed_twist){from, twist};
}

/* The one in effect at a time, or else the oldest that is kept. */
static uint64_t find_command(const struct reckoning *reckoning, double time)
{
    uint64_t oldest = reckoning->count > COMMAND_HISTORY ? reckoning->count - COMMAND_HISTORY : 0;
    uint64_t index = reckoning->count;
    while (index > oldest && command_at(reckoning, --index)->from > time)
        continue;
    return index;
}

wend_pose reckon(const struct reckoning *reckoning, const wend_robot *robot, wend_pose pose,
                 wend_twist velocity, double from, double until)
{
    for (uint64_t i = find_command(reckoning, from); i < reckoning->count && from < until; i++) {
        double end =
            i + 1 < reckoning->count ? wend_min(command_at(reckoning, i + 1)->from, until) : until;
        double seconds = wend_max(end - from, 0);
        wend_twist halfway =
            wend_ramp_twist(robot, velocity, command_at(reckoning, i)->twist, seconds / 2);
        pose = wend_pose_after(pose, wend_motion_of(halfway, seconds));
        velocity = wend_ramp_twist(robot, velocity, command_at(reckoning, i)->twist, seconds);
        from += seconds;
    }
    return pose;
}

/* Dead reckoning: where the commands will have taken the robot since its newest odometry. */
#ifndef HOST_DRIVE_RECKONING_H
#define HOST_DRIVE_RECKONING_H

#include <wend/robot.h>

enum { COMMAND_HISTORY = 128 };

/* Starts out zero. */
struct reckoning {
    struct timed_twist {
        double from;
        wend_twist twist;
    } commands[COMMAND_HISTORY];
    uint64_t count;
};

/* `from` is when the command takes effect. One that goes back in time starts the history afresh. */
void reckoning_note(struct reckoning *reckoning, double from, wend_twist twist);

/* The pose at `until` of a robot that had a pose and a velocity at `from`. If it has never been
 * commanded, it stays where it was. */
wend_pose reckon(const struct reckoning *reckoning, const wend_robot *robot, wend_pose pose,
                 wend_twist velocity, double from, double until);

#endif

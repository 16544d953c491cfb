/* Notices that the robot is getting nowhere: too slow, going in circles, or long overdue. */
#ifndef HOST_DRIVE_STALL_H
#define HOST_DRIVE_STALL_H

#include "host/config/settings.h"

/* Time counts only while it is watching, so a pause is no stall. Starts out zero. */
struct stall_watch {
    bool has_route;
    double time_allowed; /* counts down */
    double slow_time;
    double turned;      /* since the robot last got any nearer */
    double length_left; /* when that was */
};

/* Takes note of a new route, given the time that the old one had left. */
void stall_watch_expect(struct stall_watch *watch, const struct navigator_settings *settings,
                        double time_left_before, double time_left, double length_left);

/* WEND_STUCK once one of the three has gone too far. `reach` turns radians into metres. */
wend_status stall_watch_update(struct stall_watch *watch, const struct navigator_settings *settings,
                               wend_twist velocity, double reach, double length_left,
                               wend_error *error);

#endif

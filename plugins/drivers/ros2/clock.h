/* Relates three times: the host's steady `wall` clock, the robot's stamps, and the driver's clock,
 * which starts at zero and never runs backwards. */
#ifndef ROS2_CLOCK_H
#define ROS2_CLOCK_H

#include "messages.h"
#include "settings.h"

struct clock {
    int32_t source; /* STAMPS_... */
    double started_at;
    double offset;            /* the driver's time less the robot's */
    double latest, latest_at; /* the newest stamp, and when it came */
    bool is_set;
};

/* Until it hears a stamp, it takes the robot's time to be this machine's `calendar` time. */
struct clock clock_start(int32_t source, double wall, double calendar);

/* Learns from a stamp of the one topic that stands for the robot's time. */
void clock_follow(struct clock *clock, ros_Time stamp, double wall);

/* Takes the time from a simulator. */
void clock_tick(struct clock *clock, ros_Time time, double wall);

double clock_now(const struct clock *clock, double wall);

/* Puts a stamp on the driver's clock. Returns what is wrong with it, or NULL. */
const char *clock_place(const struct clock *clock, ros_Time stamp, double wall, double *time);

/* The robot's time, to send. */
ros_Time clock_stamp(const struct clock *clock, double wall, double ahead);

#endif

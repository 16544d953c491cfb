/* What it would cost to take up a velocity and keep it. */
#ifndef DWA_COSTS_H
#define DWA_COSTS_H

#include "dwa.h"

/* What all of one cycle's candidates are judged by. Places are relative to the robot's position. */
struct outlook {
    const struct dwa *dwa;
    const wend_control_request *request;
    double top_speed; /* that the course allows here */
    double due_speed; /* the same, or less while the robot faces away from its aim */
    double hold_time;

    /* With the course blocked ahead, the robot aims at a place beyond the blockage. */
    bool is_blocked;
    wend_point beyond;
};

enum { ARC_STEPS = 8 };

struct arc {
    wend_pose poses[ARC_STEPS + 1]; /* evenly spaced over the hold time, from the robot's own */
    wend_twist velocity;            /* at the end */
};

/* Needs the course to be laid. */
struct outlook outlook_of(const struct dwa *dwa, const wend_control_request *request);

/* What a candidate has become after a time in which the robot has turned by an angle. */
wend_twist velocity_kept(const struct outlook *outlook, wend_twist velocity, double seconds,
                         double turned);

struct arc arc_for(const struct outlook *outlook, wend_twist velocity);

/* The weighted sum of the four costs. It stops adding once that reaches `bound`. */
double cost_of(const struct outlook *outlook, const struct arc *arc, double bound);

#endif

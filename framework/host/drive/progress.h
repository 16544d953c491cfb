/* How far along its trajectory the robot has got. It only moves forward, a leg at a time: a leg
 * runs from one place where the robot has to rest to the next. */
#ifndef HOST_DRIVE_PROGRESS_H
#define HOST_DRIVE_PROGRESS_H

#include <stdbool.h>
#include <wend/trajectory.h>

struct progress {
    uint32_t at;        /* the state just behind the robot */
    uint32_t stop;      /* the end of this leg */
    uint32_t legs_done; /* over all trajectories */
    uint32_t cycles_at_rest;
    double deviation; /* of the robot from the trajectory */
    double length_left;
    bool is_past_end; /* of the last leg */
};

void progress_restart(struct progress *progress, const wend_trajectory *path);
void progress_update(struct progress *progress, const wend_trajectory *path, wend_pose pose,
                     wend_twist velocity);

/* The first state at least `distance` further on, but not beyond `last`. */
uint32_t state_ahead(const wend_trajectory *path, uint32_t from, double distance, uint32_t last);

bool is_at_rest(wend_twist velocity);

#endif

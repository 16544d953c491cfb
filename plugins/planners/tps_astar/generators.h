/* Parameterized trajectory generators. Each makes a family of trajectories that fan out from the
 * robot, and a place in TP-space is a trajectory's index and a number of ticks along it. Trimming
 * the speed stretches time and keeps the shape, so one collision table serves all speeds. */
#ifndef TPS_ASTAR_GENERATORS_H
#define TPS_ASTAR_GENERATORS_H

#include "model.h"

/* Ticks are evenly spaced by how far the outline moves. */
enum { TICKS = 64, MAX_TRAJECTORIES = 32, MAX_MOTIONS = 13 };

struct trajectory {
    wend_motion motions[MAX_MOTIONS];
    uint32_t motion_count;
    double length, turn, travel;
    wend_frame frames[TICKS + 1]; /* as seen from its start */
};

struct family {
    enum generator generator;
    wend_point entry; /* of a blend: the direction of the velocity it starts from; zero at rest */
    struct trajectory trajectories[MAX_TRAJECTORIES]; /* in their order in the fan */
    uint32_t count;
};

/* How many families the model's generators make, and the making of them. */
uint32_t generators_family_count(const struct model *model);
void generators_fill(const struct model *model, struct family *families);

/* Whether a family carries on from a velocity in the robot's frame. */
bool family_follows(const struct family *family, wend_twist velocity);

/* The inverse map: the trajectory that passes nearest to a point in the robot's frame. */
uint32_t family_aim(const struct family *family, wend_point target);

/* Writes the motions up to a tick, and returns how many they are. */
uint32_t trajectory_until(const struct trajectory *trajectory, const wend_body *body, uint32_t tick,
                          wend_motion motions[static MAX_MOTIONS]);

#endif

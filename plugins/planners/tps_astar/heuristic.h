/* The cost still to come, in seconds: the drive round the obstacles at the robot's speeds and
 * accelerations, by way of the preferred waypoints that pay, plus the rewards of the others. */
#ifndef TPS_ASTAR_HEURISTIC_H
#define TPS_ASTAR_HEURISTIC_H

#include "route.h"

#include <wend/kit/guide.h>

/* Starts out zero. */
struct heuristic {
    const struct model *model;
    wend_guide_map map;
    uint8_t *delays; /* soft costs and speed zones as one cost plane, in a world with zones */
    size_t delay_capacity;
    wend_guide guides[MAX_WAYPOINTS + 1]; /* to each waypoint, and last to the goal */
    double onward[MAX_WAYPOINTS];         /* from each waypoint: seconds, less the rewards won */
    uint32_t sought;                      /* a bit for each waypoint that the search may head for */
    double goal_speed;
};

enum { TO_GOAL = MAX_WAYPOINTS };

/* What lies ahead of a pose, at whatever speed. */
struct outlook {
    uint32_t guide;     /* TO_GOAL, or the waypoint to head for */
    double distance;    /* to there; infinite if there is no way */
    double later;       /* seconds of cost after that */
    wend_point bearing; /* of the way on, in the robot's frame; a unit vector or zero */
};

/* Brings the map up to date with what `changed`. False without memory. */
bool heuristic_prepare(struct heuristic *heuristic, const struct model *model,
                       const wend_world *world, wend_rect changed);

/* `passed` has a bit for each waypoint that is already won. False without memory. */
bool heuristic_aim(struct heuristic *heuristic, const struct model *model, wend_pose start,
                   const wend_goal *goal, uint32_t passed);

struct outlook heuristic_outlook(struct heuristic *heuristic, wend_frame frame, uint32_t passed);
double heuristic_seconds(const struct heuristic *heuristic, const struct outlook *outlook,
                         const struct moment *moment);

/* A place most of a trajectory's length along a guide's way, in the robot's frame. */
wend_point heuristic_target(struct heuristic *heuristic, uint32_t guide, wend_frame frame);

bool heuristic_ran_out_of_memory(const struct heuristic *heuristic);
void heuristic_forget(struct heuristic *heuristic);
void heuristic_free(struct heuristic *heuristic);

#endif

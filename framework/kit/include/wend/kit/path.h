/* Measuring, checking and keeping trajectories. */
#ifndef WEND_KIT_PATH_H
#define WEND_KIT_PATH_H

#include <wend/kit/motion.h>
#include <wend/robot.h>

/* An empty trajectory whose states are on the heap of whoever calls this. */
wend_trajectory wend_trajectory_new(void);
void wend_trajectory_free(wend_trajectory *trajectory);

/* These return false without memory. The last leaves just one state, and no flags. */
bool wend_trajectory_append(wend_trajectory *to, const wend_state *states, uint32_t count);
bool wend_trajectory_copy(wend_trajectory *to, const wend_trajectory *from);
bool wend_trajectory_start(wend_trajectory *trajectory, wend_pose start);

double wend_path_length(const wend_state *states, uint32_t count);

/* Within the goal's tolerances. The first leaves the heading aside. */
bool wend_is_at_position(const wend_goal *goal, wend_pose pose);
bool wend_is_at_goal(const wend_goal *goal, wend_pose pose);

/* The index of the first state, from `from` on, that ends a step which passes through the goal.
 * `count` if there is none. */
uint32_t wend_find_passage(const wend_state *states, uint32_t count, uint32_t from,
                           const wend_goal *goal);

/* Why the robot cannot get from one state's pose to the next, in words that follow "the path";
 * NULL if it can. Obstacles play no part. */
const char *wend_step_fault(const wend_robot *robot, wend_pose from, wend_pose to);

/* Whether a step turns without going anywhere. */
bool wend_is_pivot(wend_pose from, wend_pose to);

/* 1 forward, -1 in reverse, 0 on the spot. */
int wend_step_gear(wend_pose from, wend_pose to);

/* The first state after `from` at which the robot has to rest: a cusp, a sharp corner, either end
 * of a turn on the spot, or the last. */
uint32_t wend_next_stop(const wend_state *states, uint32_t count, uint32_t from);

#endif

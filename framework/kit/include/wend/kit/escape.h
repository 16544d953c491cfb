/* What to do about a start or a goal that is too near an obstacle. */
#ifndef WEND_KIT_ESCAPE_H
#define WEND_KIT_ESCAPE_H

#include <wend/kit/collision.h>

/* Extends `path` from its last state to a free pose at most `max_length` away, never getting
 * more than a millimetre nearer to anything than it was at first, and gaining no overlap. Fails
 * with WEND_START_BLOCKED if there is no such way, or WEND_OUT_OF_MEMORY, and may then have added
 * states all the same. */
wend_status wend_escape(const wend_collider *collider, const wend_robot *robot, double max_length,
                        wend_trajectory *path);

/* How many evenly spaced headings are tried at a goal that allows any, from its own yaw on. */
enum { WEND_GOAL_HEADINGS = 72 };

/* Whether the robot fits at a goal, at some heading that the goal allows. */
bool wend_goal_is_free(const wend_collider *collider, const wend_goal *goal);

/* Moves a goal to the nearest free place within `radius`, to about half a cell, and keeps its
 * heading. False if there is none. */
bool wend_move_to_free(const wend_collider *collider, wend_goal *goal, double radius);

#endif

/* The checks that a trajectory passes before it is used or counted, whoever made it. */
#ifndef HOST_PLAN_VALIDATE_H
#define HOST_PLAN_VALIDATE_H

#include <wend/kit/body.h>
#include <wend/trajectory.h>

/* Local frame. */
struct path_rules {
    const wend_robot *robot;
    const wend_body *body;
    const wend_world *world;
    wend_pose start;
    const wend_goal *goal; /* NULL if it may end anywhere */
    const wend_goal *via;
    uint32_t via_count;
    uint32_t first_clear; /* the states before this are a way out of padding, or go unchecked */
    double margin;        /* to keep from obstacles after that */
};

/* WEND_INVALID, with a sentence that starts "the path". */
wend_status validate_path(const struct path_rules *rules, const wend_trajectory *path,
                          wend_error *error);

#endif

/* A navigator on a mission, through libwend's own functions. */
#ifndef TESTS_MISSIONS_H
#define TESTS_MISSIONS_H

#include "support/support.h"

#include <unistd.h>

static inline void send_to(wend_navigator *navigator, const wend_stack *stack, wend_pose goal)
{
    wend_error error;
    assert_ok(wend_navigator_send(navigator, (wend_goal[]){goal_at(stack, goal)}, 1, &error),
              error);
}

static inline wend_navigator *open_navigator(wend_stack *stack, uint32_t flags, wend_pose start)
{
    wend_navigator_options options = {sizeof options, WEND_NAVIGATOR_HAS_START | flags, start};
    wend_navigator *navigator = NULL;
    wend_error error;
    assert_ok(wend_navigator_open(stack, &options, &navigator, &error), error);
    return navigator;
}

static inline wend_feedback feedback_of(wend_navigator *navigator)
{
    wend_feedback feedback = {sizeof feedback};
    wend_navigator_feedback(navigator, &feedback);
    return feedback;
}

/* In lockstep. */
static inline wend_feedback after(wend_navigator *navigator, double seconds)
{
    for (long i = 0; i < lround(seconds / 0.05); i++)
        wend_navigator_step(navigator);
    return feedback_of(navigator);
}

/* Lets a cycle pass in lockstep, or a moment in real time. */
static inline wend_feedback go_on(wend_navigator *navigator)
{
    double before = feedback_of(navigator).time;
    wend_navigator_step(navigator);
    wend_feedback feedback = feedback_of(navigator);
    if (feedback.time == before)
        usleep(2000);
    return feedback;
}

/* Goes on until `condition` holds of `feedback`. The suite's time limit ends a wait in vain. */
#define go_on_until(navigator, feedback, condition) \
    do \
        (feedback) = go_on(navigator); \
    while (!(condition))

static inline wend_feedback see_through(wend_navigator *navigator)
{
    wend_feedback feedback;
    go_on_until(navigator, feedback, feedback.phase >= WEND_ARRIVED);
    return feedback;
}

static inline void assert_arrives(wend_navigator *navigator, wend_pose goal)
{
    wend_feedback feedback = see_through(navigator);
    assert_ok(feedback.status, feedback.reason);
    ck_assert_double_le(wend_pose_distance(feedback.pose, goal), 0.1);
}

#endif

#include "mission.h"

#include "host/drive/navigator.h"
#include "saboteur.h"

#include <string.h>
#include <wend/kit/dynamics.h>

const char *const VERDICT_NAMES[] = {
    [CRASHED] = "crashed or hung",
    [HIT_VISIBLE] = "hit what was visible in time",
    [ENDLESS] = "did not end",
    [UNNAMED] = "ended in no named state",
    [FALSE_ARRIVAL] = "arrived in the wrong place",
    [HIT_UNFORESEEN] = "hit what was not visible in time",
    [CLEAN] = "touched nothing",
};

/* An undisturbed mission takes about 15 s. */
static const double TIME_LIMIT_S = 600;

/* On top of the goal's tolerance, for a localizer's error. */
static const double ARRIVAL_SLACK_M = 0.1;

static void print_cycle(FILE *trace, wend_simulator_truth truth, const wend_feedback *feedback)
{
    fprintf(trace,
            "%6.2f s  at %6.3f %6.3f %6.3f  believed %6.3f %6.3f %6.3f  moving %5.2f %5.2f %5.2f  "
            "told %5.2f %5.2f %5.2f  %s\n",
            truth.time, truth.pose.x, truth.pose.y, truth.pose.yaw, feedback->pose.x,
            feedback->pose.y, feedback->pose.yaw, truth.velocity.speed,
            truth.velocity.lateral_speed, truth.velocity.turn_rate, feedback->command.speed,
            feedback->command.lateral_speed, feedback->command.turn_rate,
            wend_status_text(feedback->status));
}

static bool has_ended(const wend_feedback *feedback, wend_simulator_truth truth)
{
    return (feedback->phase == WEND_ARRIVED || feedback->phase == WEND_FAILED) &&
           wend_twist_speed(truth.velocity) == 0 && truth.velocity.turn_rate == 0;
}

static enum verdict verdict_on(const struct outcome *outcome, const wend_feedback *feedback,
                               wend_simulator_truth truth, wend_goal goal)
{
    if (outcome->collision.spare_m > 0)
        return HIT_VISIBLE;
    if (!has_ended(feedback, truth))
        return ENDLESS;
    bool has_name = strcmp(wend_status_text(feedback->status), wend_status_text(-1)) != 0;
    if (feedback->phase == WEND_FAILED
            ? !has_name || feedback->status == WEND_OK || !feedback->reason.text[0]
            : feedback->status != WEND_OK)
        return UNNAMED;
    if (feedback->phase == WEND_ARRIVED && !saboteur.judge->was_misled &&
        wend_pose_distance(truth.pose, goal.pose) > goal.position_tolerance + ARRIVAL_SLACK_M)
        return FALSE_ARRIVAL;
    return truth.collided ? HIT_UNFORESEEN : CLEAN;
}

/* It goes on after a collision, since that mission has to end too. */
static void drive(wend_navigator *navigator, wend_goal goal, FILE *trace, struct outcome *outcome)
{
    wend_feedback feedback = {.size = sizeof feedback};
    wend_simulator_truth truth = true_state();
    judge_note_truth(saboteur.judge, truth);
    while (!has_ended(&feedback, truth) && truth.time < TIME_LIMIT_S) {
        wend_navigator_step(navigator);
        wend_navigator_feedback(navigator, &feedback);
        if (trace)
            print_cycle(trace, truth, &feedback);
        wend_simulator_truth before = truth;
        truth = true_state();
        judge_note_truth(saboteur.judge, truth);
        outcome->distance += wend_pose_distance(before.pose, truth.pose);
        if (truth.collided && !before.collided)
            outcome->collision = judge_collision(saboteur.judge);
    }
    outcome->status = feedback.status;
    outcome->reason = feedback.reason;
    outcome->duration = truth.time;
    outcome->verdict = verdict_on(outcome, &feedback, truth, goal);
    memcpy(outcome->injected, saboteur.injected, sizeof outcome->injected);
}

struct outcome run_mission(const struct scene *scene, struct conduct conduct)
{
    struct outcome outcome = {CRASHED};
    struct scene own = *scene;
    own.margin = conduct.margin > 0 ? conduct.margin : scene->margin;
    struct judge judge = {&own};
    wend_stack *stack = NULL;
    outcome.status = open_sabotaged(&judge, conduct.log, &stack, &outcome.reason);
    if (outcome.status == WEND_OK) {
        wend_robot flattered = stack->robot;
        flattered.max_decel *= 4;
        if (conduct.has_weak_guard)
            stack->navigator->guard.robot = &flattered;
        wend_goal goal = wend_stack_goal(stack, scene->goal, 0);
        outcome.status = wend_navigator_send(stack->navigator, &goal, 1, &outcome.reason);
        if (outcome.status == WEND_OK)
            drive(stack->navigator, goal, conduct.trace, &outcome);
        wend_navigator_close(stack->navigator);
    }
    wend_stack_close(stack);
    judge_free(&judge);
    return outcome;
}

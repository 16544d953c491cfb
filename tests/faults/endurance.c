#include "endurance.h"

#include "saboteur.h"

#include <sys/resource.h>

/* After this long, the next goal replaces a mission. */
static const double LONGEST_MISSION_S = 60;

const char *sign_of_a_leak(const struct endurance *run)
{
    struct heap midway = run->readings[READING_COUNT / 2 - 1].heap;
    struct heap last = run->readings[READING_COUNT - 1].heap;
    if (last.blocks > midway.blocks)
        return "The heap has more blocks than it had halfway.";
    if (last.bytes > 2 * run->readings[0].heap.bytes)
        return "The heap has doubled since the first reading.";
    return NULL;
}

static wend_status drive_to(wend_stack *stack, wend_pose pose, struct reading *totals,
                            wend_error *error)
{
    wend_goal goal = wend_stack_goal(stack, pose, 0);
    TRY(wend_navigator_send(stack->navigator, &goal, 1, error));
    wend_feedback feedback = {.size = sizeof feedback};
    for (double limit = totals->time + LONGEST_MISSION_S;
         feedback.phase != WEND_ARRIVED && feedback.phase != WEND_FAILED && totals->time < limit;) {
        judge_note_truth(saboteur.judge, true_state());
        wend_navigator_step(stack->navigator);
        wend_navigator_feedback(stack->navigator, &feedback);
        totals->time = true_state().time;
    }
    judge_free(saboteur.judge);
    totals->missions++;
    totals->arrivals += feedback.phase == WEND_ARRIVED;
    totals->plans = feedback.plans;
    return WEND_OK;
}

static wend_status shuttle(wend_stack *stack, struct scene *scene, double seconds,
                           struct endurance *run, wend_error *error)
{
    wend_random random = {scene->seed};
    struct reading totals = {0};
    for (int i = 0; i < READING_COUNT; i++) {
        while (totals.time < seconds * (i + 1) / READING_COUNT) {
            scene_draw_episodes(scene, &random, totals.time);
            TRY(drive_to(stack, totals.missions % 2 ? scene->start : scene->goal, &totals, error));
        }
        struct rusage usage;
        getrusage(RUSAGE_SELF, &usage);
        totals.peak_resident_kib = usage.ru_maxrss;
        totals.heap = heap_in_use();
        run->readings[i] = totals;
    }
    return WEND_OK;
}

wend_status endure(double seconds, struct endurance *run, wend_error *error)
{
    struct scene scene = scene_from_seed(0);
    scene.stack = "differential";
    scene.robot = "cart";
    scene.controller = "pure_pursuit";
    scene.has_localizer = scene.has_elastic_band = scene.has_walker = true;
    struct judge judge = {&scene};
    wend_stack *stack = NULL;
    wend_status status = open_sabotaged(&judge, NULL, &stack, error);
    if (status == WEND_OK)
        status = shuttle(stack, &scene, seconds, run, error);
    wend_stack_close(stack);
    return status;
}

#include "cli/journey.h"

static const struct option OPTIONS[] = {
    {"--map", "MAP", "the map to plan on", OPTION_REQUIRED},
    {"--start", "POSE", "where the robot stands", OPTION_REQUIRED},
    {"--goal", "POSE", "where it is to go", OPTION_REQUIRED},
    {"--via", "POSE", "a place to pass on the way", OPTION_REPEATS | OPTION_TAKES_MORE_POSES},
    JOURNEY_OPTIONS,
    {"--show-search", NULL, "add the planner's own drawing to the picture", 0},
    {"--dump", "FILE", "save the plan with its world and stack, for \"wend replay\"", 0},
    {"--dump-failed", "FILE", "the same, but only if it fails", 0},
    {0},
};

static wend_status ask_for_dump(const struct journey *journey, wend_error *error)
{
    const char *always = argument(journey->arguments, "--dump");
    const char *if_failed = argument(journey->arguments, "--dump-failed");
    if (always && if_failed)
        return wend_fail(error, WEND_BAD_CONFIG, "give --dump or --dump-failed, not both");
    journey->stack->records.plan_path = always ? always : if_failed;
    if (always || if_failed)
        journey->stack->settings.record.plans = always ? RECORD_ALWAYS : RECORD_FAILED;
    return WEND_OK;
}

static wend_status plan(struct journey *journey, wend_error *error)
{
    if (argument(journey->arguments, "--show-search")) {
        if (!argument(journey->arguments, "--picture"))
            return wend_fail(error, WEND_BAD_CONFIG, "--show-search needs a --picture to draw in");
        journey->stack->planning.planner->sketch = &journey->sketch;
    }
    TRY(ask_for_dump(journey, error));
    trial_plan(&journey->trial, journey->stack, &journey->query);
    return WEND_OK;
}

static void describe(const struct trial *trial)
{
    uint32_t cusps = trial_cusps(trial);
    printf("path of %.2f m with %u cusp%s", trial_length(trial), cusps, cusps == 1 ? "" : "s");
    if (trial->rows.flags & WEND_TRAJECTORY_TIMED)
        printf(", %.1f s to drive", trial_duration(trial));
    printf("; planned in %.2f ms\n", 1000 * trial->time_s);
    if (trial->plan->goal_offset > 0)
        printf("the goal was blocked, and was moved by %.2f m\n", trial->plan->goal_offset);
    if (trial->is_cut_short)
        puts("the time limit cut the search short, so another run may differ");
}

static wend_status run(struct arguments *arguments, wend_error *error)
{
    return journey_run(arguments, plan, describe, error);
}

const struct command PLAN_COMMAND = {
    .name = "plan",
    .operand = "STACK",
    .summary = "plan one path",
    .details = "Plans a path, runs the stack's optimizers over it and checks it.\n" JOURNEY_DETAILS,
    .options = OPTIONS,
    .examples =
        "  wend plan ackermann --map demo --start 2,2,0 --goal 27,14.5,90deg --picture path.svg\n"
        "  wend plan ackermann --map demo --start 2,2,0 --goal 15,9 --set planner.reverse=false "
        "--json\n",
    .run = run,
};

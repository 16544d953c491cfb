#include "cli/journey.h"
#include "host/world/save.h"

#include <wend/kit/ros_map.h>

enum { DEFAULT_TIME_LIMIT_S = 3600 };

static const struct option OPTIONS[] = {
    {"--map", "MAP", "the map that the stack is given", OPTION_REQUIRED},
    {"--start", "POSE", "where the robot stands", OPTION_REQUIRED},
    {"--goal", "POSE", "where it is to go, in order",
     OPTION_REQUIRED | OPTION_REPEATS | OPTION_TAKES_MORE_POSES},
    {"--world", "MAP", "what is really there, for a simulator; the map if left out", 0},
    JOURNEY_OPTIONS,
    {"--save-map", "FILE.yaml", "afterwards, save the map with what was sensed, as a ROS map", 0},
    {"--verbose", NULL, "say when and why the robot plans again or recovers", 0},
    {"--real-time", NULL, "run a simulator on the wall clock and on threads, as a robot would", 0},
    {"--time-limit", "SECONDS", "on the robot's clock; an hour if left out", 0},
    {0},
};

static volatile sig_atomic_t interrupted;

static void note_interrupt(int number)
{
    interrupted = number;
}

static wend_status drive(struct journey *journey, wend_error *error)
{
    const char *saved_map = argument(journey->arguments, "--save-map");
    if (saved_map)
        TRY(wend_check_ros_map_path(saved_map, error));
    uint32_t time_limit = DEFAULT_TIME_LIMIT_S;
    TRY(argument_integer(journey->arguments, "--time-limit", 1, UINT32_MAX, &time_limit, error));
    journey->query.time_limit = time_limit;
    journey->query.world = argument(journey->arguments, "--world");
    journey->query.in_real_time = argument(journey->arguments, "--real-time") != NULL;
    journey->query.interrupted = &interrupted;

    /* The first signal stops the robot and ends the drive in good order. A second ends the program.
     */
    struct sigaction action = {.sa_handler = note_interrupt, .sa_flags = (int)SA_RESETHAND};
    sigaction(SIGINT, &action, NULL);
    sigaction(SIGTERM, &action, NULL);
    trial_drive(&journey->trial, journey->stack, &journey->query);
    if (!saved_map || is_setup_fault(journey->trial.status))
        return WEND_OK;
    return world_save(world_builder_newest(&journey->stack->builder), saved_map, error);
}

static void describe(const struct trial *trial)
{
    const wend_feedback *feedback = &trial->feedback;
    printf("arrived after %.1f s and %.2f m, with %u plan%s", trial_duration(trial),
           trial_length(trial), feedback->plans, feedback->plans == 1 ? "" : "s");
    if (feedback->recoveries > 0)
        printf(" and %u recover%s", feedback->recoveries, feedback->recoveries == 1 ? "y" : "ies");
    printf("; it took %.2f s to run\n", trial->time_s);
}

static wend_status run(struct arguments *arguments, wend_error *error)
{
    return journey_run(arguments, drive, describe, error);
}

const struct command DRIVE_COMMAND = {
    .name = "drive",
    .operand = "STACK",
    .summary = "drive to one or more goals",
    .details = "Drives the stack's vehicle. A simulator runs in lockstep, as fast as it can and "
               "the same every\n"
               "time.\n" JOURNEY_DETAILS,
    .options = OPTIONS,
    .examples =
        "  wend drive ackermann --map demo --start 2,2,0 --goal 27,14.5,90deg --picture drive.png\n"
        "  wend drive ackermann --map demo --start 2,2,0 --goal 15,9 2,2,180deg --set "
        "driver.latency=0.05\n",
    .run = run,
};

#include "cli/journey.h"
#include "host/record/setup.h"
#include "host/world/save.h"
#include "replay/page.h"

#include <errno.h>
#include <string.h>
#include <wend/kit/output.h>
#include <wend/kit/ros_map.h>

enum { DEFAULT_TIME_LIMIT_S = 3600 };

static const struct option OPTIONS[] = {
    {"--map", "MAP", "the map that the stack is given", OPTION_REQUIRED},
    {"--start", "POSE", "where the robot stands", OPTION_REQUIRED},
    {"--goal", "POSE", "where it is to go, in order",
     OPTION_REQUIRED | OPTION_REPEATS | OPTION_TAKES_MORE_POSES},
    {"--skip-blocked", NULL, "leave out any goal but the last that cannot be reached", 0},
    {"--world", "MAP", "what is really there, for a simulator; the map if left out", 0},
    JOURNEY_OPTIONS,
    {"--save-map", "FILE.yaml", "afterwards, save the map with what was sensed, as a ROS map", 0},
    {"--record", "FILE", "record the drive with its maps and stack, for \"wend replay\"", 0},
    {"--report", "FILE", "write the drive as an animated HTML page", 0},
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

static wend_status check_writable(const char *path, wend_error *error)
{
    wend_output output;
    TRY(wend_output_open(&output, path, error));
    wend_output_discard(&output);
    return WEND_OK;
}

/* A page is made from a recording, which is a temporary file unless one is wanted anyway. */
static wend_status drive_and_report(struct journey *journey, wend_error *error)
{
    wend_stack *stack = journey->stack;
    struct trial *trial = &journey->trial;
    const char *page = argument(journey->arguments, "--report");
    const char *recording = argument(journey->arguments, "--record");
    char made_path[PATH_MAX];
    FILE *scratch = NULL;
    if (page)
        TRY(check_writable(page, error));
    if (page && !recording) {
        recording = made_path;
        if (stack->settings.record.drives)
            name_recording(stack, "drive", made_path);
        else if (scratch = open_scratch_file(made_path), !scratch)
            return wend_fail(error, WEND_BAD_FILE, "cannot make a temporary file: %s",
                             strerror(errno));
    }
    stack->records.drive_path = recording;
    trial_drive(trial, stack, &journey->query);
    stack->records.drive_path = NULL;

    wend_status status = WEND_OK;
    if (page && !is_setup_fault(trial->status) && stack->records.has_driven)
        status = save_drive_page(recording, trial->stack_name,
                                 trial->status == WEND_OK ? NULL : trial->error.text, page, error);
    if (scratch)
        fclose(scratch);
    return status;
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

    /* The first signal stops the robot and ends the drive in good order. A second ends wend. */
    struct sigaction action = {.sa_handler = note_interrupt, .sa_flags = (int)SA_RESETHAND};
    sigaction(SIGINT, &action, NULL);
    sigaction(SIGTERM, &action, NULL);
    TRY(drive_and_report(journey, error));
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

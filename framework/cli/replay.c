#include "cli/command.h"
#include "picture/picture.h"
#include "replay/drive.h"
#include "replay/page.h"
#include "replay/plan.h"

#include <errno.h>
#include <string.h>
#include <wend/kit/path.h>

static const struct option OPTIONS[] = {
    {"--planner", "NAME", "try this planner instead of the recorded one", 0},
    {"--set", "KEY=VALUE", "change a key of the recorded stack", OPTION_REPEATS},
    {"--picture", "FILE", "draw a plan's world and new path, as .svg or .png", 0},
    {"--report", "FILE", "write a drive as an animated HTML page", 0},
    {"--verbose", NULL, "say when and why the robot plans again or recovers", 0},
    {0},
};

struct replay {
    struct arguments *arguments;
    struct recording recording;
    struct changes changes;
};

static wend_status blame_versions(struct recording *recording, wend_error *error)
{
    const struct record *record = recording_find(recording, "INFO");
    const char *versions = NULL;
    if (record) {
        TRY_READ(recording, record, &recording->arena, error, code_text, &versions);
        wend_error_append(error, "; it was recorded with %s", versions);
    }
    return WEND_INVALID;
}

static void describe_plan(const char *label, wend_status status, const char *reason,
                          const wend_trajectory *path, double time_s)
{
    wend_error line;
    if (status == WEND_OK)
        wend_fail(&line, status, "path of %.2f m", wend_path_length(path->states, path->count));
    else
        wend_fail(&line, status, "%s: %s", wend_status_name(status), reason);
    wend_error_append(&line, "; it took %.2f ms", 1000 * time_s);
    printf("%s: %s\n", label, terminal_safe(line.text).text);
}

static wend_status draw(struct replay *replay, const struct plan_replay *again, const char *path,
                        wend_error *error)
{
    const struct plan *plan = &again->stack->plan;
    const wend_robot *robot = &again->stack->robot;
    wend_pose origin = plan->world->grid.origin;
    wend_state *states =
        wend_arena_array(&replay->arguments->arena, plan->path.count, sizeof *states);
    if (!states)
        return wend_out_of_memory(error);
    for (uint32_t i = 0; i < plan->path.count; i++) {
        states[i] = plan->path.states[i];
        states[i].pose = wend_compose(origin, states[i].pose);
    }
    struct picture picture = picture_of(plan->world);
    picture_add_path(&picture, robot, states, plan->path.count);
    picture_add_start(&picture, robot, wend_compose(origin, plan->start));
    for (uint32_t i = 0; i < again->recorded.goals.count; i++) {
        wend_goal goal = again->recorded.goals.items[i];
        goal.pose = wend_compose(origin, goal.pose);
        picture_add_goal(&picture, robot, &goal);
    }
    wend_status status = picture_save(&picture, path, error);
    picture_free(&picture);
    return status;
}

static wend_status tell_plan(struct replay *replay, const struct plan_replay *again,
                             wend_error *error)
{
    const struct plan_record *recorded = &again->recorded;
    describe_plan("recorded", recorded->status, recorded->reason, &recorded->path,
                  recorded->time_s);
    describe_plan("replayed", again->status, again->reason.text, &again->stack->plan.path,
                  again->time_s);
    if (argument(replay->arguments, "--picture"))
        TRY(draw(replay, again, argument(replay->arguments, "--picture"), error));
    if (changes_anything(&replay->changes)) {
        *error = again->reason;
        return again->status;
    }
    if (again->is_exact) {
        puts("the plan was reproduced exactly");
        return WEND_OK;
    }
    wend_fail(error, WEND_INVALID, "the replay differs from the dumped plan%s",
              recorded->has_history
                  ? ", whose planner may have used work from earlier in its drive "
                    "(a recording of the drive holds that too)"
                  : "");
    return blame_versions(&replay->recording, error);
}

static wend_status run_plan(struct replay *replay, wend_error *error)
{
    if (argument(replay->arguments, "--report"))
        return wend_fail(error, WEND_BAD_CONFIG, "%s is a plan; draw it with --picture",
                         replay->recording.path);
    struct plan_replay again = {0};
    wend_status status = replay_plan(&again, &replay->recording, &replay->changes, error);
    if (status == WEND_OK)
        status = tell_plan(replay, &again, error);
    plan_replay_free(&again);
    return status;
}

static void describe_drive(const char *label, double duration, double length, const char *ending)
{
    printf("%s: after %.1f s and %.2f m, %s\n", label, duration, length,
           terminal_safe(ending).text);
}

/* The page comes first, since it needs none of the plugins that the replay may lack. */
static wend_status reproduce_drive(struct replay *replay, const struct story *story,
                                   wend_error *error)
{
    const char *path = replay->recording.path, *page = argument(replay->arguments, "--report");
    if (page)
        TRY(save_drive_page(path, path, NULL, page, error));
    wend_error difference;
    TRY(replay_drive(&replay->recording, story, replay->changes.logger, &difference, error));
    if (!difference.text[0]) {
        printf("the drive was reproduced exactly, in all %zu cycles\n", story->cycles);
        return WEND_OK;
    }
    wend_fail(error, WEND_INVALID, "the replay differs: %s", difference.text);
    return blame_versions(&replay->recording, error);
}

static wend_status change_drive(struct replay *replay, const struct story *story, wend_error *error)
{
    const char *page = argument(replay->arguments, "--report");
    char path[32];
    FILE *scratch = page ? open_scratch_file(path) : NULL;
    if (page && !scratch)
        return wend_fail(error, WEND_BAD_FILE, "cannot make a temporary file: %s", strerror(errno));
    struct trial trial = trial_new("replay", NULL, story->beginning.seed);
    wend_status status = simulate_drive(&replay->recording, story, &replay->changes,
                                        page ? path : NULL, &trial, error);
    const char *ending = trial.status == WEND_OK ? "arrived" : trial.error.text;
    if (status == WEND_OK)
        describe_drive("simulated", trial_duration(&trial), trial_length(&trial), ending);
    if (status == WEND_OK && page) {
        wend_error title;
        wend_fail(&title, WEND_OK, "%s, simulated with changes", replay->recording.path);
        status = save_drive_page(path, title.text, ending, page, error);
    }
    if (scratch)
        fclose(scratch);
    trial_free(&trial);
    return status == WEND_OK ? trial.status : status;
}

static wend_status run_drive(struct replay *replay, wend_error *error)
{
    if (argument(replay->arguments, "--picture"))
        return wend_fail(error, WEND_BAD_CONFIG, "%s is a drive; show it with --report",
                         replay->recording.path);
    struct story story;
    TRY(story_read(&story, &replay->recording, error));
    if (!story.is_whole)
        log_message(replay->changes.logger, WEND_LOG_WARNING,
                    "%s: is cut short, and is read up to its last whole record",
                    replay->recording.path);
    describe_drive("recorded", story.duration, story.length, story.ending.text);
    return changes_anything(&replay->changes) ? change_drive(replay, &story, error)
                                              : reproduce_drive(replay, &story, error);
}

static wend_status open_and_run(struct replay *replay, wend_error *error)
{
    struct arguments *arguments = replay->arguments;
    struct changes *changes = &replay->changes;
    changes->planner = argument(arguments, "--planner");
    changes->logger =
        argument(arguments, "--verbose") ? verbose_terminal_logger() : terminal_logger();
    TRY(argument_list(arguments, "--set", &changes->settings, &changes->setting_count, error));
    if (argument(arguments, "--picture"))
        TRY(picture_check_path(argument(arguments, "--picture"), error));
    TRY(recording_open(&replay->recording, arguments->operand, error));
    if (recording_find(&replay->recording, "DRIV"))
        return run_drive(replay, error);
    if (recording_find(&replay->recording, "PLAN"))
        return run_plan(replay, error);
    return wend_fail(error, WEND_BAD_FILE, "%s: is cut short before its plan or drive begins",
                     arguments->operand);
}

static wend_status run(struct arguments *arguments, wend_error *error)
{
    struct replay replay = {.arguments = arguments};
    wend_status status = open_and_run(&replay, error);
    recording_close(&replay.recording);
    return status;
}

const struct command REPLAY_COMMAND = {
    .name = "replay",
    .operand = "FILE",
    .summary = "run a dumped plan or a recorded drive again",
    .details = "FILE is from \"wend plan --dump\", \"wend drive --record\" or a stack's \"record\" "
               "keys, and needs\n"
               "no other file. As it stands, it is reproduced and compared bit for bit: the exit "
               "status is 1 if\n"
               "it differs. With --planner or --set it is tried anew, a drive in a simulator.\n"
               "A replay never moves a real vehicle.",
    .options = OPTIONS,
    .examples = "  wend plan ackermann --map demo --start 2,2,0 --goal 15,9 --dump plan.wend\n"
                "  wend replay plan.wend\n"
                "  wend replay plan.wend --planner rrt_connect --picture other.svg\n"
                "  wend drive ackermann --map demo --start 2,2,0 --goal 15,9 --record drive.wend\n"
                "  wend replay drive.wend --report drive.html\n",
    .run = run,
};

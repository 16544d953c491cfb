#include "cli/journey.h"

#include "bench/record.h"
#include "host/locations.h"
#include "picture/picture.h"

static wend_status read_query(struct journey *journey, wend_goal *start, wend_error *error)
{
    struct arguments *arguments = journey->arguments;
    wend_goal *goals = wend_arena_array(&arguments->arena, arguments->count, sizeof *goals);
    if (!goals)
        return wend_out_of_memory(error);
    uint32_t seed = 0, total = 0;
    TRY(argument_integer(arguments, "--seed", 0, UINT32_MAX, &seed, error));
    TRY(parse_pose(arguments, "--start", argument(arguments, "--start"), start, error));

    uint64_t flags = argument(arguments, "--skip-blocked") ? WEND_GOAL_SKIPPABLE : 0;
    static const char *const names[] = {"--via", "--goal"};
    for (size_t name = 0; name < WEND_COUNT(names); name++) {
        const char **poses = NULL;
        uint32_t count = 0;
        TRY(argument_list(arguments, names[name], &poses, &count, error));
        for (uint32_t i = 0; i < count; i++, total++) {
            TRY(parse_pose(arguments, names[name], poses[i], &goals[total], error));
            goals[total] =
                wend_stack_goal(journey->stack, goals[total].pose, goals[total].flags | flags);
        }
    }
    journey->query = (struct trial_query){
        .start = start->pose, .goals = goals, .goal_count = total, .seed = seed};
    return WEND_OK;
}

static wend_status draw(const struct journey *journey, const char *path, wend_error *error)
{
    const wend_robot *robot = &journey->stack->robot;
    struct picture picture = picture_of(world_builder_newest(&journey->stack->builder));
    picture_add_sketch(&picture, &journey->sketch);
    picture_add_path(&picture, robot, journey->trial.rows.states, journey->trial.rows.count);
    picture_add_start(&picture, robot, journey->query.start);
    for (uint32_t i = 0; i < journey->query.goal_count; i++)
        picture_add_goal(&picture, robot, &journey->query.goals[i]);
    wend_status status = picture_save(&picture, path, error);
    picture_free(&picture);
    return status;
}

static wend_status set_up(struct journey *journey, wend_error *error)
{
    struct arguments *arguments = journey->arguments;
    if (argument(arguments, "--picture"))
        TRY(picture_check_path(argument(arguments, "--picture"), error));
    TRY(open_stack_as_told(arguments, arguments->operand, &journey->stack, error));
    wend_goal start = {0};
    TRY(read_query(journey, &start, error));
    TRY(stack_load_map(journey->stack, argument(arguments, "--map"), 0, error));
    TRY(stack_check_ready(journey->stack, error));
    TRY(stack_check_storey(journey->stack, "start", start, error));
    journey->trial.seed = journey->query.seed;
    journey->trial.stack_name = name_from_path(&arguments->arena, arguments->operand);
    return journey->trial.stack_name ? WEND_OK : wend_out_of_memory(error);
}

/* A failure is told and drawn too, since that is when a picture helps most. */
static wend_status tell(const struct journey *journey, void (*describe)(const struct trial *),
                        wend_error *error)
{
    const struct trial *trial = &journey->trial;
    const char *picture = argument(journey->arguments, "--picture");
    if (!is_setup_fault(trial->status)) {
        if (argument(journey->arguments, "--json")) {
            if (!record_write(stdout, trial))
                return wend_out_of_memory(error);
        } else if (trial->status == WEND_OK) {
            describe(trial);
        }
        if (picture)
            TRY(draw(journey, picture, error));
    }
    if (atomic_load(&journey->stack->records.has_lost_one) && !is_setup_fault(trial->status))
        return wend_fail(error, WEND_BAD_FILE,
                         "a dump or a recording could not be written in full");
    *error = trial->error;
    return trial->status;
}

wend_status journey_run(struct arguments *arguments,
                        wend_status (*make)(struct journey *, wend_error *),
                        void (*describe)(const struct trial *), wend_error *error)
{
    struct journey journey = {.arguments = arguments, .trial = trial_new("query", NULL, 0)};
    wend_status status = set_up(&journey, error);
    if (status == WEND_OK)
        status = make(&journey, error);
    if (status == WEND_OK)
        status = tell(&journey, describe, error);
    sketch_free(&journey.sketch);
    trial_free(&journey.trial);
    stack_close(journey.stack);
    return status;
}

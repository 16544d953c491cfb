/* What people write to set Wend up. No driver is opened, and no library is loaded by its path. */
#include "bench/suite.h"
#include "cli/command.h"
#include "fuzz/fuzz.h"

#include <string.h>
#include <wend/ext/primitives.h>
#include <wend/kit/geometry.h>

static wend_status open_config(struct config *config, char *settings, wend_error *error)
{
    TRY(config_load(config, "stack.yaml", error));
    for (const char *setting; (setting = strsep(&settings, "\n"));)
        if (*setting)
            TRY(config_set(config, setting, error));
    TRY(config_disarm(config, error));
    wend_stack *stack = NULL;
    TRY(stack_open(config, (struct logger){0}, &stack, error));
    REQUIRE(stack->robot.max_speed > 0 && isfinite(stack->robot.max_speed));
    stack_close(stack);
    return WEND_OK;
}

/* A stack, a file for it to name, and a setting on each line of the rest. */
wend_status fuzz_stack(wend_bytes input, wend_error *error)
{
    fuzz_write("stack.yaml", fuzz_take_part(&input));
    fuzz_write("other.yaml", fuzz_take_part(&input));
    struct config config = {0};
    wend_status status = open_config(&config, input.data, error);
    wend_arena_free(&config.arena);
    return status;
}

static wend_status read_suite(const char *path, wend_error *error)
{
    struct suite suite = {0};
    struct config config = {0};
    wend_status status = suite_read(&suite, path, error);
    for (uint32_t i = 0; status == WEND_OK && i < suite.case_count; i++)
        REQUIRE(suite.cases[i].id && suite.cases[i].map &&
                wend_pose_is_finite(suite.cases[i].start) &&
                wend_pose_is_finite(suite.cases[i].goal.pose));
    if (status == WEND_OK)
        status = suite_impose(&suite, &config, error);
    wend_arena_free(&config.arena);
    wend_arena_free(&suite.arena);
    return status;
}

wend_status fuzz_suite(wend_bytes input, wend_error *error)
{
    return read_suite(fuzz_write("suite.yaml", input), error);
}

wend_status fuzz_scenario(wend_bytes input, wend_error *error)
{
    return read_suite(fuzz_write("suite.scen", input), error);
}

static wend_status read_poses(struct arguments *arguments, char *line, wend_error *error)
{
    static const struct option options[] = {
        {"--start", "POSE", "", OPTION_REQUIRED},
        {"--goal", "POSE", "", OPTION_REPEATS | OPTION_TAKES_MORE_POSES},
        {0},
    };
    char *words[64] = {0};
    int count = 0;
    for (char *word; count + 1 < (int)WEND_COUNT(words) && (word = strsep(&line, "\n"));)
        if (*word)
            words[count++] = word;
    TRY(arguments_parse(&(struct command){"drive", .options = options}, count, words, arguments,
                        error));
    for (size_t i = 0; i < arguments->count; i++) {
        wend_goal goal;
        TRY(parse_pose(arguments, "pose", arguments->given[i].value, &goal, error));
        REQUIRE(wend_pose_is_finite(goal.pose));
    }
    return WEND_OK;
}

/* A command line, with a word on each line. */
wend_status fuzz_pose(wend_bytes input, wend_error *error)
{
    struct arguments arguments = {0};
    wend_status status = read_poses(&arguments, input.data, error);
    wend_arena_free(&arguments.arena);
    return status;
}

static void check_primitive(void *context, const wend_primitive *primitive)
{
    (void)context;
    REQUIRE(primitive->start_heading < primitive->heading_count &&
            primitive->end_heading < primitive->heading_count);
    REQUIRE(isfinite(primitive->cost) && primitive->cost >= 0);
    for (uint32_t i = 0; i < primitive->pose_count; i++)
        REQUIRE(wend_pose_is_finite(primitive->poses[i]));
}

/* The input's length picks a robot that can slide, or one that cannot. */
wend_status fuzz_primitives(wend_bytes input, wend_error *error)
{
    static const char *const texts[] = {
        "robot: omni\nplanner: {plugin: ara_star, primitive_file: moves.mprim}",
        "robot: cart\nplanner: {plugin: ara_star, primitive_file: moves.mprim}"};
    static wend_stack *stacks[WEND_COUNT(texts)]; /* kept, as opening one takes longer than a run */
    size_t choice = input.size % WEND_COUNT(texts);
    if (!stacks[choice])
        stacks[choice] = fuzz_open_stack(texts[choice]);
    const struct instance *planner = stacks[choice]->planning.planner;
    const wend_primitives *primitives = instance_extension(planner, WEND_EXT_PRIMITIVES);
    fuzz_write("moves.mprim", input);

    /* The planner reads its file again only for another resolution. */
    primitives->list(planner->self, 1, check_primitive, NULL, error);
    return primitives->list(planner->self, 0.1, check_primitive, NULL, error);
}

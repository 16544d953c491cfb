#include "cli/command.h"
#include "cli/localize_map.h"
#include "cli/localize_score.h"
#include "picture/picture.h"

#include <inttypes.h>
#include <string.h>
#include <wend/kit/ros_map.h>

enum { MOST_SEEDS = 10000 };

static const struct option OPTIONS[] = {
    {"--build-map", "FILE", "make a ROS map from the scans at their reference poses", 0},
    {"--map", "MAP", "score the stack's localizer on this map", 0},
    {"--scans", "CHOICE", "all, even or odd, counted from 0; all if left out", 0},
    {"--skip", "N", "leave out the first N of those scans", 0},
    {"--global", NULL, "do not tell the localizer where the robot starts", 0},
    {"--seed", "N", "the first seed; 0 if left out", 0},
    {"--seeds", "N", "score it N times, each with the next seed; once if left out", 0},
    {"--set", "KEY=VALUE", "change a key of the stack, such as world.resolution=0.1",
     OPTION_REPEATS},
    {"--json", NULL, "print each score as one line of JSON", 0},
    {"--picture", "FILE", "draw the last run's track and particles, as .svg or .png", 0},
    {0},
};

static const char *const SCORING_OPTIONS[] = {"--map",   "--global", "--seed",
                                              "--seeds", "--json",   "--picture"};

static wend_status choose_scans(const struct arguments *arguments, struct scan_choice *choice,
                                wend_error *error)
{
    const char *name = argument(arguments, "--scans");
    uint32_t skip = 0;
    TRY(argument_integer(arguments, "--skip", 0, UINT32_MAX, &skip, error));
    if (!name || strcmp(name, "all") == 0)
        *choice = (struct scan_choice){0, 1};
    else if (strcmp(name, "even") == 0 || strcmp(name, "odd") == 0)
        *choice = (struct scan_choice){strcmp(name, "odd") == 0, 2};
    else
        return wend_fail(error, WEND_BAD_CONFIG, "--scans must be all, even or odd, not \"%s\"",
                         name);
    choice->first += skip * choice->stride;
    return WEND_OK;
}

/* A driver that moves a vehicle is refused before anything connects to it. A recording is stepped
 * through in this process, since its extension reaches no other. */
static wend_status require_recording(wend_stack *stack, wend_error *error)
{
    TRY(stack_require(stack, WEND_KIND_DRIVER, "", error));
    struct component *driver = stack->components[WEND_KIND_DRIVER].items;
    driver->is_isolated = false;
    if (!(driver->plugin.descriptor.capabilities & WEND_DRIVER_MOVES))
        return WEND_OK;
    return wend_fail_at(error, WEND_UNSUPPORTED, driver->place,
                        "driver \"%s\" moves a vehicle; this needs one that plays a recording",
                        driver->plugin.descriptor.name);
}

static wend_status build_map(struct arguments *arguments, wend_stack *stack,
                             struct scan_choice choice, wend_error *error)
{
    const char *path = argument(arguments, "--build-map");
    for (size_t i = 0; i < WEND_COUNT(SCORING_OPTIONS); i++)
        if (argument(arguments, SCORING_OPTIONS[i]))
            return wend_fail(error, WEND_BAD_CONFIG, "%s does not go with --build-map",
                             SCORING_OPTIONS[i]);
    TRY(wend_check_ros_map_path(path, error));
    struct built_map map;
    TRY(map_from_recording(stack, choice, &arguments->arena, &map, error));
    TRY(wend_save_ros_map(path, &map.grid, map.occupancy, error));
    printf("%s: %d x %d cells of %g m, from %" PRIu64 " scans\n", path, map.grid.width,
           map.grid.height, map.grid.resolution, map.scans);
    return WEND_OK;
}

static void print_json(uint64_t seed, const struct score *score)
{
    printf("{\"seed\": %" PRIu64 ", \"converged\": %s, \"scans\": %" PRIu64, seed,
           score->has_converged ? "true" : "false", score->scans);
    if (score->first_fix < score->scans)
        printf(", \"first_fix\": %" PRIu64 ", \"lost\": %" PRIu64 ", \"wrong_fixes\": %" PRIu64
               ", \"median_m\": %.4f, \"p95_m\": %.4f, \"worst_m\": %.4f, \"median_rad\": %.4f"
               ", \"scan_p99_s\": %.6f",
               score->first_fix + 1, score->lost, score->wrong_fixes, score->median_m, score->p95_m,
               score->worst_m, score->median_rad, score->scan_p99_s);
    printf(", \"odometry_median_m\": %.4f}\n", score->odometry_median_m);
}

static const char HEADINGS[] =
    "seed  converged  first fix  lost  wrong  median m  95% m  worst m  median rad  99% ms";

static void print_row(uint64_t seed, const struct score *score)
{
    printf("%4" PRIu64 "  %-9s", seed, score->has_converged ? "yes" : "no");
    if (score->first_fix == score->scans)
        puts("       none");
    else
        printf("  %9" PRIu64 "  %4" PRIu64 "  %5" PRIu64 "  %8.3f  %5.3f  %7.3f  %10.4f  %6.2f\n",
               score->first_fix + 1, score->lost, score->wrong_fixes, score->median_m, score->p95_m,
               score->worst_m, score->median_rad, 1000 * score->scan_p99_s);
}

static wend_status score_seeds(const struct arguments *arguments, wend_stack *stack,
                               struct run_options options, wend_error *error)
{
    uint32_t first = 0, seeds = 1, converged = 0;
    TRY(argument_integer(arguments, "--seed", 0, UINT32_MAX, &first, error));
    TRY(argument_integer(arguments, "--seeds", 1, MOST_SEEDS, &seeds, error));
    bool in_json = argument(arguments, "--json");
    struct score score = {0};
    for (uint32_t i = 0; i < seeds; i++) {
        options.seed = (uint64_t)first + i;
        TRY(score_localizer(stack, &options, &score, error));
        if (i == 0 && !in_json)
            puts(HEADINGS);
        (in_json ? print_json : print_row)(options.seed, &score);
        converged += score.has_converged;
    }
    if (!in_json)
        printf("%u of %u converged, over %" PRIu64
               " scans; odometry alone has a median error of %.2f m\n",
               converged, seeds, score.scans, score.odometry_median_m);
    return WEND_OK;
}

static wend_status draw(const wend_stack *stack, const struct sketch *sketch, const char *path,
                        wend_error *error)
{
    struct picture picture = picture_of(world_builder_newest(&stack->builder));
    picture_add_sketch(&picture, sketch);
    wend_status status = picture_save(&picture, path, error);
    picture_free(&picture);
    return status;
}

static wend_status score_on_map(const struct arguments *arguments, wend_stack *stack,
                                struct scan_choice choice, wend_error *error)
{
    const char *picture = argument(arguments, "--picture");
    if (picture)
        TRY(picture_check_path(picture, error));
    TRY(stack_require(stack, WEND_KIND_LOCALIZER, "", error));
    TRY(stack_load_map(stack, argument(arguments, "--map"), 0, error));

    struct sketch sketch = {0};
    struct run_options options = {.choice = choice,
                                  .is_global = argument(arguments, "--global"),
                                  .sketch = picture ? &sketch : NULL};
    wend_status status = score_seeds(arguments, stack, options, error);
    if (status == WEND_OK && picture)
        status = draw(stack, &sketch, picture, error);
    sketch_free(&sketch);
    return status;
}

static wend_status run(struct arguments *arguments, wend_error *error)
{
    bool builds = argument(arguments, "--build-map");
    if (!builds && !argument(arguments, "--map"))
        return wend_fail(error, WEND_BAD_CONFIG,
                         "localize needs --map MAP or --build-map FILE; see \"wend localize "
                         "--help\"");
    struct scan_choice choice = {0};
    TRY(choose_scans(arguments, &choice, error));

    wend_stack *stack = NULL;
    TRY(open_stack_as_told(arguments, arguments->operand, &stack, error));
    wend_status status = require_recording(stack, error);
    if (status == WEND_OK)
        status = builds ? build_map(arguments, stack, choice, error)
                        : score_on_map(arguments, stack, choice, error);
    stack_close(stack);
    return status;
}

const struct command LOCALIZE_COMMAND = {
    .name = "localize",
    .operand = "STACK",
    .summary = "build a map from a log, or score a localizer on one",
    .details =
        "The stack's driver plays a recording that has reference poses. The localizer gets only\n"
        "odometry and scans. A fix is a scan after which it is not lost, and is right if within\n"
        "0.5 m and 0.25 rad of the reference. A run has converged if its first fix is right and\n"
        "comes within 30 scans, and 95% of the scans from there on are right fixes. Errors are\n"
        "taken over those same scans.",
    .options = OPTIONS,
    .examples = "  wend localize lab.yaml --build-map lab-map.yaml --scans even\n"
                "  wend localize lab.yaml --map lab-map.yaml --scans odd --global --seeds 10\n",
    .run = run,
};

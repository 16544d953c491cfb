#include "bench/random_suite.h"
#include "bench/runner.h"
#include "cli/conclusion.h"
#include "cli/progress_bar.h"
#include "host/locations.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { MAX_SEEDS = 1000000, MAX_JOBS = 1024, MAX_RANDOM_CASES = 100000 };

static const struct option OPTIONS[] = {
    {"--out", "DIR", "the folder for the results and report.html", OPTION_REQUIRED},
    {"--planner", "NAME", "a planner or its .so, alone on the bare map", OPTION_REPEATS},
    {"--stack", "STACK", "a whole stack, with the suite's robot, lidar and tolerance",
     OPTION_REPEATS},
    {"--set", "KEY=VALUE", "change a key of every contender", OPTION_REPEATS},
    {"--sweep", "KEY=A,B,C", "run every contender with each of these values", OPTION_REPEATS},
    {"--seeds", "N", "run each case with seeds 0 to N - 1; 1 if left out", 0},
    {"--jobs", "N", "trials to run at once; 1 if left out, which times them best", 0},
    {"--shard", "I/N", "run only part I of N, counted from 1, for \"wend report\" to merge", 0},
    BASELINE_OPTIONS,
    {"--random", "N", "in place of a SUITE, make N solvable cases and save them in DIR", 0},
    {"--map", "MAP", "the map for --random", 0},
    {"--robot", "ROBOT", "the robot for --random; the first stack's, or cart, if left out", 0},
    {"--random-seed", "N", "make other cases; 0 if left out", 0},
    {"--drive", NULL, "drive the random cases, instead of planning them", 0},
    {0},
};

static const char *const RANDOM_OPTIONS[] = {"--map", "--robot", "--random-seed", "--drive"};

static volatile sig_atomic_t caught_signal;

static void note_signal(int number)
{
    caught_signal = number;
}

static wend_status read_shard(const char *text, struct shard *shard, wend_error *error)
{
    double number = 1, count = 1;
    const char *slash = text ? wend_scan_number(text, &number) : NULL;
    if (text &&
        !(slash && *slash == '/' && wend_parse_number(slash + 1, &count) && number >= 1 &&
          number <= count && count <= MAX_SHARDS && !strchr(text, '.') && !strchr(text, '-')))
        return wend_fail(error, WEND_BAD_CONFIG,
                         "--shard must be I/N with I from 1 to N, such as 2/8, not \"%s\"", text);
    *shard = (struct shard){(uint32_t)number, (uint32_t)count};
    return WEND_OK;
}

static wend_status read_entries(struct arguments *arguments, struct comparison *comparison,
                                wend_error *error)
{
    struct entry *entries = wend_arena_array(&arguments->arena, arguments->count, sizeof *entries);
    if (!entries)
        return wend_out_of_memory(error);
    comparison->entries = entries;
    for (size_t i = 0; i < arguments->count; i++) {
        const struct given *given = &arguments->given[i];
        bool is_stack = strcmp(given->option->name, "--stack") == 0;
        if (is_stack || strcmp(given->option->name, "--planner") == 0)
            entries[comparison->entry_count++] = (struct entry){given->value, is_stack};
    }
    if (comparison->entry_count > 0)
        return WEND_OK;
    return wend_fail(error, WEND_BAD_CONFIG, "compare needs at least one --planner or --stack");
}

static wend_status read_options(struct arguments *arguments, struct comparison *comparison,
                                wend_error *error)
{
    TRY(argument_list(arguments, "--set", &comparison->settings, &comparison->setting_count,
                      error));
    TRY(argument_list(arguments, "--sweep", &comparison->sweeps, &comparison->sweep_count, error));
    TRY(argument_integer(arguments, "--seeds", 1, MAX_SEEDS, &comparison->seed_count, error));
    TRY(argument_integer(arguments, "--jobs", 1, MAX_JOBS, &comparison->worker_count, error));
    TRY(read_shard(argument(arguments, "--shard"), &comparison->shard, error));
    if (comparison->shard.count > 1 && argument(arguments, "--baseline"))
        return wend_fail(error, WEND_BAD_CONFIG,
                         "a shard is too little to judge; give --baseline to \"wend report\"");
    return read_entries(arguments, comparison, error);
}

/* The stack whose robot and tolerance the random cases are for. */
static wend_status configure_model(const struct arguments *arguments,
                                   const struct comparison *comparison, struct config *config,
                                   wend_error *error)
{
    static const char *const keys[] = {"robot", "tolerance", "world"};
    const char *stack = argument(arguments, "--stack"), *robot = argument(arguments, "--robot");
    wend_node named = {
        .kind = WEND_NODE_SCALAR, .text = robot ? robot : "cart", .place.source = "--robot"};
    if (stack)
        TRY(config_load(config, stack, error));
    if (robot || !stack)
        TRY(config_replace(config, "robot", &named, error));
    for (uint32_t i = 0; i < comparison->setting_count; i++)
        for (size_t key = 0; key < WEND_COUNT(keys); key++)
            if (strncmp(comparison->settings[i], keys[key], strlen(keys[key])) == 0)
                TRY(config_set(config, comparison->settings[i], error));
    return WEND_OK;
}

static wend_status write_random_suite(const struct arguments *arguments,
                                      const struct comparison *comparison, FILE *stream,
                                      wend_error *error)
{
    struct random_suite order = {.map = argument(arguments, "--map"),
                                 .drives = argument(arguments, "--drive") != NULL};
    TRY(argument_integer(arguments, "--random", 1, MAX_RANDOM_CASES, &order.case_count, error));
    TRY(argument_integer(arguments, "--random-seed", 0, UINT32_MAX, &order.seed, error));
    struct config config = {0};
    wend_status status = configure_model(arguments, comparison, &config, error);
    if (status == WEND_OK)
        status = stack_open(&config, comparison->logger, &order.stack, error);
    if (status == WEND_OK)
        status = random_suite_write(&order, stream, error);
    stack_close(order.stack);
    wend_arena_free(&config.arena);
    return status;
}

/* The run uses the very text that is saved, so that the saved suite repeats it. */
static wend_status make_suite(const struct arguments *arguments, struct comparison *comparison,
                              const char **saved, wend_error *error)
{
    wend_arena *arena = &comparison->suite.arena;
    wend_bytes text = {0};
    FILE *stream = open_memstream(&text.data, &text.size);
    if (!stream)
        return wend_out_of_memory(error);
    wend_status status = write_random_suite(arguments, comparison, stream, error);
    *saved = fclose(stream) == 0 ? wend_arena_format(arena, "%s", text.data) : NULL;
    free(text.data);
    TRY(status);
    if (!*saved)
        return wend_out_of_memory(error);
    const wend_node *root = NULL;
    TRY(wend_yaml_parse(arena, *saved, (wend_place){.source = "--random"}, &root, error));
    return suite_from_tree(&comparison->suite, root, error);
}

static wend_status find_suite(struct arguments *arguments, struct comparison *comparison,
                              struct folder *folder, wend_error *error)
{
    const char *suite = arguments->operand, *map = argument(arguments, "--map");
    bool is_random = argument(arguments, "--random") != NULL;
    if (suite ? is_random : !is_random || !map)
        return wend_fail(error, WEND_BAD_CONFIG,
                         "compare needs either a SUITE, or --map MAP with --random N");
    for (size_t i = 0; suite && i < WEND_COUNT(RANDOM_OPTIONS); i++)
        if (argument(arguments, RANDOM_OPTIONS[i]))
            return wend_fail(error, WEND_BAD_CONFIG, "%s goes with --random, not with a SUITE",
                             RANDOM_OPTIONS[i]);
    comparison->suite_name = name_from_path(&arguments->arena, suite ? suite : map);
    if (!comparison->suite_name)
        return wend_out_of_memory(error);
    return suite ? suite_read(&comparison->suite, suite, error)
                 : make_suite(arguments, comparison, &folder->suite_text, error);
}

/* Only the contenders know the limit, since --set and --sweep may have changed it. */
static wend_status add_time_limit(struct comparison *comparison, const char **suite_text,
                                  wend_error *error)
{
    *suite_text = wend_arena_format(&comparison->suite.arena, "%stime_limit: %.15g\n", *suite_text,
                                    comparison->time_limit);
    return *suite_text ? WEND_OK : wend_out_of_memory(error);
}

static wend_status run_watched(const struct comparison *comparison, struct conclusion *conclusion,
                               wend_error *error)
{
    struct progress_bar bar = {0};
    struct run_watcher watcher = {&caught_signal, isatty(STDERR_FILENO) ? progress_bar_show : NULL,
                                  &bar};
    signal(SIGINT, note_signal);
    signal(SIGTERM, note_signal);
    wend_status status =
        run_trials(comparison, &conclusion->results, &conclusion->folder, watcher, error);
    signal(SIGINT, SIG_DFL);
    signal(SIGTERM, SIG_DFL);
    progress_bar_erase(&bar);
    if (status == WEND_CANCELLED) {
        /* Dying of the signal tells a shell or a scheduler what happened. */
        terminal_print("", error->text);
        raise(caught_signal);
    }
    return status;
}

static wend_status compare(struct arguments *arguments, struct comparison *comparison,
                           struct conclusion *conclusion, wend_error *error)
{
    json_t *manifest = NULL;
    TRY(read_options(arguments, comparison, error));
    TRY(find_suite(arguments, comparison, &conclusion->folder, error));
    TRY(comparison_open(comparison, error));
    if (conclusion->folder.suite_text)
        TRY(add_time_limit(comparison, &conclusion->folder.suite_text, error));
    TRY(manifest_make(comparison, &manifest, error));
    TRY(results_open(&conclusion->results, manifest, error));
    TRY(conclusion_take_baseline(conclusion, arguments, error));

    TRY(folder_open(&conclusion->folder, error));
    TRY(folder_begin(&conclusion->folder, &conclusion->results, error));
    TRY(run_watched(comparison, conclusion, error));
    TRY(folder_catch_up(&conclusion->folder, &conclusion->results, error));
    return conclusion_draw(conclusion, error);
}

static wend_status run(struct arguments *arguments, wend_error *error)
{
    struct comparison comparison = {
        .seed_count = 1, .worker_count = 1, .logger = terminal_logger()};
    struct conclusion conclusion = {.folder = {argument(arguments, "--out"), comparison.logger}};
    wend_status status = compare(arguments, &comparison, &conclusion, error);
    conclusion_free(&conclusion);
    comparison_free(&comparison);
    return status;
}

const struct command COMPARE_COMMAND = {
    .name = "compare",
    .operand = "[SUITE]",
    .summary = "find out which planner or stack is better, and how surely",
    .details =
        "Runs each contender on every case, checks every path, and judges each against the first.\n"
        "SUITE is a YAML file, a shipped suite's name, or a Moving AI .scen file. If a run is\n"
        "interrupted, the same command resumes it.",
    .options = OPTIONS,
    .examples =
        "  wend compare demo-plan --planner hybrid_astar --stack ackermann --out results/plan\n"
        "  wend compare demo-drive --stack ackermann --seeds 3 --jobs 2 --out results/drive\n"
        "  wend compare --map demo --random 10 --planner hybrid_astar --sweep "
        "planner.cusp_cost=0,2 --out results/sweep\n",
    .run = run,
};

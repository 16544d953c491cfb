#include "bench/results.h"
#include "cli/command.h"

#include <string.h>
#include <unistd.h>

enum { MAX_SEEDS = 1000000, MAX_JOBS = 1024 };

static const struct option OPTIONS[] = {
    {"--out", "DIR", "the folder for results.jsonl", OPTION_REQUIRED},
    {"--planner", "NAME", "a planner alone, with its defaults, on the bare map", OPTION_REPEATS},
    {"--stack", "STACK", "a whole stack, with the suite's robot, lidar and tolerance",
     OPTION_REPEATS},
    {"--set", "KEY=VALUE", "change a key of every contender", OPTION_REPEATS},
    {"--seeds", "N", "run each case with seeds 0 to N - 1; 1 if left out", 0},
    {"--jobs", "N", "trials to run at once; 1 if left out, which times them best", 0},
    {0},
};

static void show_progress(size_t done, size_t total)
{
    fprintf(stderr, done < total ? "\r%zu of %zu trials" : "\r\033[K", done, total);
}

static wend_status add_contenders(const struct arguments *arguments, struct comparison *comparison,
                                  wend_error *error)
{
    for (const struct given *given = arguments->given; given < arguments->given + arguments->count;
         given++) {
        if (strcmp(given->option->name, "--planner") == 0)
            TRY(comparison_add_planner(comparison, given->value, error));
        else if (strcmp(given->option->name, "--stack") == 0)
            TRY(comparison_add_stack(comparison, given->value, error));
    }
    if (comparison->contender_count > 0)
        return WEND_OK;
    return wend_fail(error, WEND_BAD_CONFIG, "compare needs at least one --planner or --stack");
}

static wend_status compare(struct arguments *arguments, struct comparison *comparison,
                           wend_error *error)
{
    const char *folder = argument(arguments, "--out"), **settings = NULL;
    TRY(argument_list(arguments, "--set", &settings, &comparison->setting_count, error));
    comparison->settings = settings;
    TRY(argument_integer(arguments, "--seeds", 1, MAX_SEEDS, &comparison->seed_count, error));
    TRY(argument_integer(arguments, "--jobs", 1, MAX_JOBS, &comparison->worker_count, error));
    TRY(suite_read(&comparison->suite, arguments->operand, error));
    TRY(add_contenders(arguments, comparison, error));
    TRY(results_make_folder(folder, error));
    TRY(comparison_run(comparison, error));
    TRY(results_write(comparison, folder, error));
    return results_print_table(comparison, stdout, error);
}

static wend_status run(struct arguments *arguments, wend_error *error)
{
    struct comparison comparison = {.seed_count = 1,
                                    .worker_count = 1,
                                    .logger = terminal_logger(),
                                    .on_progress = isatty(STDERR_FILENO) ? show_progress : NULL};
    wend_status status = compare(arguments, &comparison, error);
    comparison_free(&comparison);
    return status;
}

const struct command COMPARE_COMMAND = {
    .name = "compare",
    .operand = "SUITE",
    .summary = "run planners or stacks over a suite of queries",
    .details = "Runs each contender on every case, checks every path, writes one line of JSON a "
               "trial and prints\n"
               "a table. A failed trial counts with the whole time limit. SUITE is a YAML file, a "
               "shipped suite's\n"
               "name, or a Moving AI .scen file.",
    .options = OPTIONS,
    .examples =
        "  wend compare demo-plan --planner hybrid_astar --stack ackermann --out results/plan\n"
        "  wend compare demo-drive --stack ackermann --seeds 3 --jobs 2 --out results/drive\n",
    .run = run,
};
